/** Links the dialogs of one short message into a story. */
@NullMarked
package org.signalbox.tools.trace.story;

import org.jspecify.annotations.NullMarked;

/** Reads and writes capture files, one frame at a time. */
@NullMarked
package org.signalbox.tools.trace.capture;

import org.jspecify.annotations.NullMarked;

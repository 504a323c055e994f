/** Shows stories as lines, ladders, HTML, JSON and statistics. */
@NullMarked
package org.signalbox.tools.trace.view;

import org.jspecify.annotations.NullMarked;

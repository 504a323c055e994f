/** One run of the trace command: its options, its input and what it reports. */
@NullMarked
package org.signalbox.tools.trace.run;

import org.jspecify.annotations.NullMarked;

/** The tracer: frames or M3UA messages go in, and stories come out. */
@NullMarked
package org.signalbox.tools.trace;

import org.jspecify.annotations.NullMarked;

/** The layers from a captured frame up to SCCP and ISUP messages. */
@NullMarked
package org.signalbox.tools.trace.wire;

import org.jspecify.annotations.NullMarked;

/** The lab network around a node: STP, HLR, MSC, SGSN, other centres, a switch and handsets. */
@NullMarked
package org.signalbox.tools.sim;

import org.jspecify.annotations.NullMarked;

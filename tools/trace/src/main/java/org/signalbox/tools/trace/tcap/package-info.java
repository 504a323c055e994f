/** TCAP, and the names and parameters of MAP. */
@NullMarked
package org.signalbox.tools.trace.tcap;

import org.jspecify.annotations.NullMarked;

/** TCAP and MAP: dialogs, versions and parameters, over the SCCP of a signalling point. */
@NullMarked
package org.signalbox.ra.ss7.map;

import org.jspecify.annotations.NullMarked;

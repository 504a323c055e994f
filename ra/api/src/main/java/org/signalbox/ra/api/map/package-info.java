/** MAP operations (3GPP TS 29.002), the same for every version and for both ends of a dialog. */
@NullMarked
package org.signalbox.ra.api.map;

import org.jspecify.annotations.NullMarked;

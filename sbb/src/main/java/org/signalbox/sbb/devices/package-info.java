/** Devices that have an IMSI and no number, and the phones and endpoints that are paired with them. */
@NullMarked
package org.signalbox.sbb.devices;

import org.jspecify.annotations.NullMarked;

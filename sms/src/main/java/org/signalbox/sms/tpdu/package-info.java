/** The transfer layer's protocol data units (3GPP TS 23.040 9.2). */
@NullMarked
package org.signalbox.sms.tpdu;

import org.jspecify.annotations.NullMarked;

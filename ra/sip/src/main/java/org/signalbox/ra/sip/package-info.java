/** SIP over UDP and TCP, on JAIN-SIP. */
@NullMarked
package org.signalbox.ra.sip;

import org.jspecify.annotations.NullMarked;

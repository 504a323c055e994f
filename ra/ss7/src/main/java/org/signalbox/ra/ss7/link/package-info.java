/** A signalling point: associations on Netty, M3UA (RFC 4666) and connectionless SCCP (Q.713, Q.714). */
@NullMarked
package org.signalbox.ra.ss7.link;

import org.jspecify.annotations.NullMarked;

/** SIP, through the operator's proxies. */
@NullMarked
package org.signalbox.ra.api.sip;

import org.jspecify.annotations.NullMarked;

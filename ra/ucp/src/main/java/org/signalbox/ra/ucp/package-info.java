/** The UCP/EMI adaptor. Everything in it runs on one Netty thread, unless it says otherwise. */
@NullMarked
package org.signalbox.ra.ucp;

import org.jspecify.annotations.NullMarked;

/** ISUP (ITU-T Q.763 and Q.764) for a node that takes the signalling of calls and never their speech. */
@NullMarked
package org.signalbox.ra.ss7.isup;

import org.jspecify.annotations.NullMarked;

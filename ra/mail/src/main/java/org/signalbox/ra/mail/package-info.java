/** The mail adaptor: SMTP submission with Jakarta Mail. */
@NullMarked
package org.signalbox.ra.mail;

import org.jspecify.annotations.NullMarked;

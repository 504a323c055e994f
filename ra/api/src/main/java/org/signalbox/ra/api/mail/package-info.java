/** Sending e-mail. */
@NullMarked
package org.signalbox.ra.api.mail;

import org.jspecify.annotations.NullMarked;

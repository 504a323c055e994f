/** The vocabulary of short messages: numbers, addresses and identities. */
@NullMarked
package org.signalbox.sms;

import org.jspecify.annotations.NullMarked;

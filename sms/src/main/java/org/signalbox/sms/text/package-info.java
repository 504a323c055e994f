/** Alphabets, user data and concatenation (3GPP TS 23.038 and TS 23.040 9.2.3.24). */
@NullMarked
package org.signalbox.sms.text;

import org.jspecify.annotations.NullMarked;

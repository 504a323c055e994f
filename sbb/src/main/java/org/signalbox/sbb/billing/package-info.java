/** Billing records and partners' statements, both read from the history of settled messages. */
@NullMarked
package org.signalbox.sbb.billing;

import org.jspecify.annotations.NullMarked;

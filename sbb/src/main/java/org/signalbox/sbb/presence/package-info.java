/** Presence routing: a message for a mobile number goes to the service where its holder is online. */
@NullMarked
package org.signalbox.sbb.presence;

import org.jspecify.annotations.NullMarked;

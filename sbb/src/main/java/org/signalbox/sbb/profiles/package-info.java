/** Called-party services: what a subscriber's profile does to each message for them. */
@NullMarked
package org.signalbox.sbb.profiles;

import org.jspecify.annotations.NullMarked;

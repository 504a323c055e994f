/** Relays messages to the centres that serve their recipients, and takes those that partners relay here. */
@NullMarked
package org.signalbox.sbb.relay;

import org.jspecify.annotations.NullMarked;

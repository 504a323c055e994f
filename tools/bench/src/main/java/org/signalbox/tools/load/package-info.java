/** A load generator for any SMSC on M3UA. It plays the network on one thread, and accounts for every message. */
@NullMarked
package org.signalbox.tools.load;

import org.jspecify.annotations.NullMarked;

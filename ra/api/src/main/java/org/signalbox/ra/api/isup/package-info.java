/** Calls that reach the node over ISUP. The node takes their signalling and never answers them. */
@NullMarked
package org.signalbox.ra.api.isup;

import org.jspecify.annotations.NullMarked;

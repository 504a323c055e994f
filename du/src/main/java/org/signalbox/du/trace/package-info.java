/** Streams the cluster's signalling to operators who follow it. */
@NullMarked
package org.signalbox.du.trace;

import org.jspecify.annotations.NullMarked;

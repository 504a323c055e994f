/** What crosses the signalling links, for tracing. */
@NullMarked
package org.signalbox.ra.api.signalling;

import org.jspecify.annotations.NullMarked;

/** Tells subscribers who called while they were unreachable. */
@NullMarked
package org.signalbox.sbb.missedcall;

import org.jspecify.annotations.NullMarked;

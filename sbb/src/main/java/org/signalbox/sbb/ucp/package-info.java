/** Joins applications that log in over UCP to the message path. */
@NullMarked
package org.signalbox.sbb.ucp;

import org.jspecify.annotations.NullMarked;

/** Handsets over MAP: submissions, commands, delivery and alerts. */
@NullMarked
package org.signalbox.sbb.centre.mobile;

import org.jspecify.annotations.NullMarked;

/** Intake, queues, retries and settlement, whatever the way in and the leg out. */
@NullMarked
package org.signalbox.sbb.centre.path;

import org.jspecify.annotations.NullMarked;

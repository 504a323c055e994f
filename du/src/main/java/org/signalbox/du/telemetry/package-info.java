/** Metrics, alarms and logs. */
@NullMarked
package org.signalbox.du.telemetry;

import org.jspecify.annotations.NullMarked;

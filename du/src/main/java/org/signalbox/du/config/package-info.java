/** Reads the configuration file into records, and says exactly where it is wrong. */
@NullMarked
package org.signalbox.du.config;

import org.jspecify.annotations.NullMarked;

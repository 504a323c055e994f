/** How a record describes its part of the configuration file. */
@NullMarked
package org.signalbox.ra.api.settings;

import org.jspecify.annotations.NullMarked;

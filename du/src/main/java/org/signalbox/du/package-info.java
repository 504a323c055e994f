/** The node: it reads the configuration, makes the adaptors and loads the services from deployable units. */
@NullMarked
package org.signalbox.du;

import org.jspecify.annotations.NullMarked;

/** The one path of every message: resolve, screen, store, deliver, settle. */
@NullMarked
package org.signalbox.ra.api.path;

import org.jspecify.annotations.NullMarked;

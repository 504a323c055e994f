/** The web console: static files, which get all their data from the HTTP API. */
@NullMarked
package org.signalbox.sbb.console;

import org.jspecify.annotations.NullMarked;

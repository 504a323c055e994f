/** The HTTP server on Jetty, the JSON codec, and the client for other servers. */
@NullMarked
package org.signalbox.ra.http;

import org.jspecify.annotations.NullMarked;

/** SMPP 3.4 as services see it: applications that bind to the node, and upstream centres that it binds to. */
@NullMarked
package org.signalbox.ra.api.smpp;

import org.jspecify.annotations.NullMarked;

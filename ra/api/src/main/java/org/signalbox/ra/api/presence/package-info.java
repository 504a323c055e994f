/** Where a subscriber is online, for the services that feed the registry or route by it. */
@NullMarked
package org.signalbox.ra.api.presence;

import org.jspecify.annotations.NullMarked;

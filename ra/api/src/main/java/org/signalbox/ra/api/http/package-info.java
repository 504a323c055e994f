/** Routes that services add, JSON, and calls to other servers. */
@NullMarked
package org.signalbox.ra.api.http;

import org.jspecify.annotations.NullMarked;

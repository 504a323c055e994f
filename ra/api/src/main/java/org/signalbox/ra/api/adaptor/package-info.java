/** How a resource adaptor plugs into the node. Services do not use this package. */
@NullMarked
package org.signalbox.ra.api.adaptor;

import org.jspecify.annotations.NullMarked;

/** What the node offers to every adaptor and service. */
@NullMarked
package org.signalbox.ra.api.node;

import org.jspecify.annotations.NullMarked;

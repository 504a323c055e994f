/** The store-and-forward message centre, and the path that every other service joins. */
@NullMarked
package org.signalbox.sbb.centre;

import org.jspecify.annotations.NullMarked;

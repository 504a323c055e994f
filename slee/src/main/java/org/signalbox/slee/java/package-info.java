/** The {@code java:} name space. JNDI dictates the names of this package and of its factory. */
@NullMarked
package org.signalbox.slee.java;

import org.jspecify.annotations.NullMarked;

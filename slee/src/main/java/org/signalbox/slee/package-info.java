/** An embedded JAIN SLEE 1.0 (JSR 22) container. Start at {@link org.signalbox.slee.Container}. */
@NullMarked
package org.signalbox.slee;

import org.jspecify.annotations.NullMarked;

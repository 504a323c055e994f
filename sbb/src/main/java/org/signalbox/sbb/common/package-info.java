/** What several services share. */
@NullMarked
package org.signalbox.sbb.common;

import org.jspecify.annotations.NullMarked;

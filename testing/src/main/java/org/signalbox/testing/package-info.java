/** What the tests of several modules share. */
@NullMarked
package org.signalbox.testing;

import org.jspecify.annotations.NullMarked;

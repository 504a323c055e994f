/** How messages and documents are written, on disk and between nodes. */
@NullMarked
package org.signalbox.ra.state.format;

import org.jspecify.annotations.NullMarked;

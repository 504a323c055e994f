/** The commands of the launcher. */
@NullMarked
package org.signalbox.tools.cli;

import org.jspecify.annotations.NullMarked;

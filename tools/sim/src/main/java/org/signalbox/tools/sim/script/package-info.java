/** The simulator's commands, for a prompt or a script. */
@NullMarked
package org.signalbox.tools.sim.script;

import org.jspecify.annotations.NullMarked;

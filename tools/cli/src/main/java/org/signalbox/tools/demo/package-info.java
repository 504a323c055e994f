/** The scenes of the demo, each played by real nodes and the simulator. */
@NullMarked
package org.signalbox.tools.demo;

import org.jspecify.annotations.NullMarked;

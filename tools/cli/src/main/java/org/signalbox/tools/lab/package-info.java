/** The lab on free ports of loopback: real nodes and the simulator, for the demo and the tests. */
@NullMarked
package org.signalbox.tools.lab;

import org.jspecify.annotations.NullMarked;

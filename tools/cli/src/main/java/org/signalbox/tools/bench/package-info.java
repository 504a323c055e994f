/** The benchmarks. Each starts what it measures as a process of its own, and drives it with the load generator. */
@NullMarked
package org.signalbox.tools.bench;

import org.jspecify.annotations.NullMarked;

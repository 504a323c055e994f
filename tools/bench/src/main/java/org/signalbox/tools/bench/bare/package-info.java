/** The baseline of the benchmarks: a relay on jSS7's own stack that stores nothing and promises nothing. */
@NullMarked
package org.signalbox.tools.bench.bare;

import org.jspecify.annotations.NullMarked;

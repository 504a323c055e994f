/** One set of rules for turning configuration, JSON and table rows into records, and back. */
@NullMarked
package org.signalbox.ra.api.binding;

import org.jspecify.annotations.NullMarked;

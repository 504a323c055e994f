/** The state adaptor: the database is the record, and Hazelcast holds what is live. */
@NullMarked
package org.signalbox.ra.state;

import org.jspecify.annotations.NullMarked;

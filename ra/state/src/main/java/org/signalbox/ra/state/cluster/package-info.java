/** Membership, shared maps and the ownership of queues, on Hazelcast. */
@NullMarked
package org.signalbox.ra.state.cluster;

import org.jspecify.annotations.NullMarked;

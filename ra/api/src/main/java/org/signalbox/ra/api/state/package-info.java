/** The record in the database, and the live state that a cluster shares. */
@NullMarked
package org.signalbox.ra.api.state;

import org.jspecify.annotations.NullMarked;

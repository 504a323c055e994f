/** The store on SQLite or PostgreSQL. */
@NullMarked
package org.signalbox.ra.state.db;

import org.jspecify.annotations.NullMarked;

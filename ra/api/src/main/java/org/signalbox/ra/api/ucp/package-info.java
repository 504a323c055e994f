/** UCP/EMI, as a client of another centre and as a centre for applications. */
@NullMarked
package org.signalbox.ra.api.ucp;

import org.jspecify.annotations.NullMarked;

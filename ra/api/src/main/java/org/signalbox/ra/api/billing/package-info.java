/** What the billing routes answer, for the service and for the commands that read it. */
@NullMarked
package org.signalbox.ra.api.billing;

import org.jspecify.annotations.NullMarked;

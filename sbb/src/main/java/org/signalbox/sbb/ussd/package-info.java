/** Takes what subscribers dial to the service whose code it is. */
@NullMarked
package org.signalbox.sbb.ussd;

import org.jspecify.annotations.NullMarked;

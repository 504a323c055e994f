/** Applications and upstream centres: their accounts, and messages to and from them by SMPP and HTTP. */
@NullMarked
package org.signalbox.sbb.applications;

import org.jspecify.annotations.NullMarked;

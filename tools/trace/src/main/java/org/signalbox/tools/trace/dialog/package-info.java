/** Pairs messages into TCAP dialogs and ISUP calls. */
@NullMarked
package org.signalbox.tools.trace.dialog;

import org.jspecify.annotations.NullMarked;

/** Serves every kind of provisioned data over HTTP, with the audit trail and what is held on a number. */
@NullMarked
package org.signalbox.sbb.admin;

import org.jspecify.annotations.NullMarked;

/** The answers of the admin service, which commands read too. */
@NullMarked
package org.signalbox.ra.api.admin;

import org.jspecify.annotations.NullMarked;

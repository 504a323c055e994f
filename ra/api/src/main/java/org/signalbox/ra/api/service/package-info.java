/** What a service building block is built on. */
@NullMarked
package org.signalbox.ra.api.service;

import org.jspecify.annotations.NullMarked;

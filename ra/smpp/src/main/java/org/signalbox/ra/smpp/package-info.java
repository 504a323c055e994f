/**
 * The SMPP adaptor. jSMPP reads and writes the PDUs. Its sessions are not used: they hand a connection's requests to a
 * thread pool, which reorders them, and block a thread for each request in the window.
 */
@NullMarked
package org.signalbox.ra.smpp;

import org.jspecify.annotations.NullMarked;

/** The SS7 adaptor: a signalling point, with MAP and ISUP on it. Types of jSS7 go no further than this module. */
@NullMarked
package org.signalbox.ra.ss7;

import org.jspecify.annotations.NullMarked;

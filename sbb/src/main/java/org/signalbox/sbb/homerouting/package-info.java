/** Home routing: other centres' messages for home subscribers pass through the node (TR 23.840). */
@NullMarked
package org.signalbox.sbb.homerouting;

import org.jspecify.annotations.NullMarked;

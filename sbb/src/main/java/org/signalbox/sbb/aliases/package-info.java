/** Numbers that stand for SIP users, and the messages between those users and subscribers. */
@NullMarked
package org.signalbox.sbb.aliases;

import org.jspecify.annotations.NullMarked;

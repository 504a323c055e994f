package org.signalbox.ra.ss7.isup;

/**
 * How many circuits are in each state at this node.
 *
 * @param stuck those among {@code resetting} that have raised the alarm
 * @param blocked those that a switch has blocked
 */
public record IsupStatus(int collecting, int releasing, int resetting, int stuck, int blocked) {}

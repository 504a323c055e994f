package org.signalbox.tools.trace.dialog;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.signalbox.tools.trace.wire.Origin;

/** The frames that carried a dialog, with the copies seen elsewhere. */
public final class FrameNumbers {
    private static final int MOST = 65_536;
    private long[] numbers = new long[2];
    private int size;

    void add(Origin origin) {
        origin.forEachFrame(this::add);
    }

    private void add(long number) {
        if (size == MOST) {
            return;
        }
        if (size == numbers.length) {
            numbers = Arrays.copyOf(numbers, size * 2);
        }
        numbers[size++] = number;
    }

    public LongStream stream() {
        return Arrays.stream(numbers, 0, size).sorted().distinct();
    }
}

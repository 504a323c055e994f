package org.signalbox.tools.trace.wire;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** When and where bytes were seen, and the numbers of the frames that brought them. */
public final class Origin {
    private final long time;
    private final long link;
    private final long[] frames;

    public Origin(long time, long link, long... frames) {
        this.time = time;
        this.link = link;
        this.frames = frames;
    }

    public long time() {
        return time;
    }
    /** Returns a fingerprint of the interface, addresses and ports. */
    public long link() {
        return link;
    }

    public long frame() {
        return frames[frames.length - 1];
    }

    public LongStream frames() {
        return Arrays.stream(frames);
    }

    public void forEachFrame(LongConsumer action) {
        for (long frame : frames) {
            action.accept(frame);
        }
    }

    Origin via(long hop) {
        return new Origin(time, Bytes.mix(link, hop), frames);
    }

    /** Returns the origin of a whole that this piece completes. */
    Origin with(Stream<Origin> pieces) {
        return new Origin(
                time,
                link,
                LongStream.concat(frames(), pieces.flatMapToLong(Origin::frames))
                        .distinct()
                        .sorted()
                        .toArray());
    }
}

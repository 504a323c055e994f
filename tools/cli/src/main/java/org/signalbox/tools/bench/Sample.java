package org.signalbox.tools.bench;

import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.signalbox.tools.load.Books;

/** One run's account, with the CPU time that it cost what was measured, and the generator. */
record Sample(Books books, Duration cpu, Duration generatorCpu) {
    static double rate(List<Sample> rounds) {
        return rounds.stream()
                .mapToDouble(round -> round.books().rate())
                .average()
                .orElse(0);
    }

    /** Returns the microseconds for each delivered message. */
    static double micros(List<Sample> rounds, Function<Sample, Duration> cpu) {
        return rounds.stream().map(cpu).mapToLong(Duration::toNanos).sum()
                / 1000.0
                / rounds.stream().mapToLong(round -> round.books().delivered()).sum();
    }

    double micros() {
        return micros(List.of(this), Sample::cpu);
    }
}

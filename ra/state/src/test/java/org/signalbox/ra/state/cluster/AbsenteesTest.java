package org.signalbox.ra.state.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AbsenteesTest {
    private static final long GRACE = Absentees.GRACE.toNanos();
    private static final Set<Long> MEMBERS = Set.of(10L, 11L, 12L);
    private static final Membership.View VIEW =
            new Membership.View(Map.of(10L, 0, 11L, 1, 12L, 2), true, List.of(0, 1, 2, 2, -1));

    private final Absentees absentees = new Absentees();

    private List<Integer> owners() {
        return IntStream.range(0, 5)
                .mapToObj(shard -> absentees.ownerOf(shard, VIEW))
                .toList();
    }

    @Test
    void theOthersStandInForAMemberWhoseLeaseStaysLapsed() {
        absentees.onLeases(MEMBERS, Set.of(10L, 11L), 0);
        assertThat(owners()).isEqualTo(VIEW.owners());
        absentees.onLeases(MEMBERS, Set.of(10L, 11L), GRACE);
        assertThat(owners()).containsExactly(0, 1, 0, 1, -1);
        absentees.onLeases(MEMBERS, MEMBERS, GRACE + 1);
        assertThat(owners()).isEqualTo(VIEW.owners());
    }

    @Test
    void anOutageOfTheDatabaseStrandsNobody() {
        absentees.onLeases(MEMBERS, Set.of(10L), 0);
        absentees.onDatabaseAway();
        absentees.onLeases(MEMBERS, Set.of(10L), 2 * GRACE);
        assertThat(absentees.stranded()).isEmpty();
    }

    @Test
    void aMemberIsRelievedWhileItExcusesItselfButKeepsItsLease() {
        absentees.onExcuse(10L, 0);
        assertThat(owners()).containsExactly(1, 1, 2, 2, -1);
        assertThat(absentees.stranded()).isEmpty();
        absentees.onLeases(MEMBERS, MEMBERS, Absentees.EXCUSE_LIFE.toNanos());
        assertThat(owners()).isEqualTo(VIEW.owners());
    }

    @Test
    void whenAllAreExcusedEachKeepsItsShare() {
        MEMBERS.forEach(run -> absentees.onExcuse(run, 0));
        assertThat(owners()).isEqualTo(VIEW.owners());
    }
}

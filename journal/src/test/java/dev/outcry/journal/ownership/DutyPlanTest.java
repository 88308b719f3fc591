package dev.outcry.journal.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DutyPlanTest {
  private static final Membership NEW = Membership.getDefaultInstance();

  @Test
  void aPartitionMovesToANewMemberOnlyOnceItIsWarm() {
    Duties alone = DutyPlan.of(List.of(NEW), 4).get(0);

    List<Duties> joined = DutyPlan.of(List.of(warmed(alone), NEW), 4);
    assertThat(joined.get(0).getOwnedList()).containsExactly(0, 1, 2, 3);
    assertThat(joined.get(1).getStandbyList()).containsExactly(0, 1, 2, 3);
    assertThat(joined.get(1).getIncomingList()).hasSize(2);

    List<Duties> settled = DutyPlan.of(joined.stream().map(DutyPlanTest::warmed).toList(), 4);
    assertThat(settled.get(1).getOwnedList()).isEqualTo(joined.get(1).getIncomingList());
  }

  @Test
  void aLostMembersPartitionsGoToTheirStandbys() {
    List<Duties> three = settle(List.of(NEW, NEW, NEW), 9);

    List<Duties> two = DutyPlan.of(List.of(warmed(three.get(0)), warmed(three.get(1))), 9);

    for (int m = 0; m < 2; m++) {
      assertThat(two.get(m).getOwnedList()).isSubsetOf(warmed(three.get(m)).getWarmList());
    }
  }

  @Test
  void ofTwoWhoThinkTheyOwnAPartitionTheFirstKeepsIt() {
    Membership owner = warmed(Duties.newBuilder().addOwned(0).build());

    List<Duties> plan = DutyPlan.of(List.of(owner, owner), 1);

    assertThat(plan.get(0).getOwnedList()).containsExactly(0);
    assertThat(plan.get(1).getStandbyList()).containsExactly(0);
  }

  @Test
  void anyHistoryOfJoinsAndLossesSettlesEvenlyWithOneOwnerAndOneStandbyEach() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      int partitions = 1 + random.nextInt(20);
      List<Integer> all = IntStream.range(0, partitions).boxed().toList();
      List<Membership> members = new ArrayList<>(List.of(NEW, NEW));
      for (int change = 0; change < 8; change++) {
        if (members.size() > 2 && random.nextBoolean()) {
          members.remove(random.nextInt(members.size()));
        } else {
          members.add(random.nextInt(members.size() + 1), NEW);
        }
        List<Duties> plan = settle(members, partitions);
        var loads = plan.stream().mapToInt(Duties::getOwnedCount).summaryStatistics();
        assertThat(loads.getMax() - loads.getMin()).as("seed %d", seed).isLessThanOrEqualTo(1);
        assertThat(plan).flatMap(Duties::getOwnedList).containsExactlyInAnyOrderElementsOf(all);
        assertThat(plan).flatMap(Duties::getStandbyList).containsExactlyInAnyOrderElementsOf(all);
        assertThat(plan)
            .noneMatch(d -> d.getOwnedList().stream().anyMatch(d.getStandbyList()::contains));
        members = new ArrayList<>(plan.stream().map(DutyPlanTest::warmed).toList());
      }
    }
  }

  @Test
  void anUnfitMemberHandsItsPartitionsOverAndGetsNoneBack() {
    List<Duties> before = settle(List.of(NEW, NEW), 4);
    Membership unfit = warmed(before.get(0)).toBuilder().addAllUnfit(List.of(0, 1, 2, 3)).build();

    List<Duties> after = DutyPlan.of(List.of(unfit, warmed(before.get(1))), 4);

    assertThat(after.get(1).getOwnedList()).containsExactly(0, 1, 2, 3);
    assertThat(after.get(0).getStandbyList()).containsExactly(0, 1, 2, 3);
    assertThat(after.get(0).getIncomingList()).isEmpty();
  }

  @Test
  void anUnfitOwnerKeepsAPartitionUntilAnotherIsWarmOrIfAllAreUnfit() {
    Membership owner =
        warmed(Duties.newBuilder().addOwned(0).build()).toBuilder().addUnfit(0).build();
    Membership other = Membership.newBuilder().addWarm(0).addUnfit(0).build();

    assertThat(DutyPlan.of(List.of(other, owner), 1).get(1).getOwnedList()).containsExactly(0);
    List<Duties> withCold = DutyPlan.of(List.of(NEW, owner), 1);
    assertThat(withCold.get(1).getOwnedList()).containsExactly(0);
    assertThat(withCold.get(0).getIncomingList()).containsExactly(0);
  }

  /** Rebalances, letting every member warm up in between, until nothing changes. */
  private static List<Duties> settle(List<Membership> members, int partitions) {
    List<Duties> plan = DutyPlan.of(members, partitions);
    for (int round = 0; round < 4; round++) {
      List<Duties> next = DutyPlan.of(plan.stream().map(DutyPlanTest::warmed).toList(), partitions);
      if (next.equals(plan)) {
        return plan;
      }
      plan = next;
    }
    throw new AssertionError("the plan does not settle: " + plan);
  }

  private static Membership warmed(Duties duties) {
    return Membership.newBuilder()
        .setDuties(duties)
        .addAllWarm(duties.getOwnedList())
        .addAllWarm(duties.getStandbyList())
        .build();
  }
}

package dev.outcry.journal.ownership;

import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shares partitions among a group's members, and gives each partition one standby.
 *
 * <p>A partition stays with its owner unless the load is uneven. Even then it moves only to a
 * member that is warm for it, so that rebalancing never makes orders wait for a snapshot to load. A
 * cold member is first made the partition's standby and successor, and asks for another rebalance
 * once it has caught up. A partition with no owner goes at once to the member that is closest to
 * ready. A member that says it is unfit for a partition hands it over in the same way, unless all
 * the others are unfit too.
 */
public final class DutyPlan {
  private static final int NOBODY = -1;

  private final List<Membership> members;
  private final int[] owner;
  private final int[] successor;
  private final int[] load;

  private DutyPlan(List<Membership> members, int partitions) {
    this.members = members;
    owner = IntStream.range(0, partitions).map(this::currentOwner).toArray();
    successor = IntStream.range(0, partitions).map(p -> NOBODY).toArray();
    load = new int[members.size()];
  }

  /** Returns each member's duties, in the members' order. */
  public static List<Duties> of(List<Membership> members, int partitions) {
    DutyPlan plan = new DutyPlan(members, partitions);
    plan.assignUnowned();
    plan.relieveUnfit();
    plan.balance();
    return plan.duties();
  }

  private int currentOwner(int partition) {
    return IntStream.range(0, members.size())
        .filter(m -> members.get(m).getDuties().getOwnedList().contains(partition))
        .findFirst()
        .orElse(NOBODY);
  }

  private void assignUnowned() {
    IntStream.of(owner).filter(m -> m != NOBODY).forEach(m -> load[m]++);
    for (int p = 0; p < owner.length; p++) {
      if (owner[p] == NOBODY) {
        owner[p] = readiest(p, NOBODY, load);
        load[owner[p]]++;
      }
    }
  }

  private void relieveUnfit() {
    for (int p = 0; p < owner.length; p++) {
      int other = readiest(p, NOBODY, load);
      if (!isFit(owner[p], p) && isFit(other, p)) {
        move(p, other);
      }
    }
  }

  private void balance() {
    Comparator<Integer> byLoad = Comparator.comparingInt(m -> load[m]);
    boolean moved = true;
    while (moved) {
      moved = everyone().sorted(byLoad).toList().stream().anyMatch(this::takeOne);
    }
  }

  /** Gives a member one partition from the busiest of the others, if that evens the load. */
  private boolean takeOne(int member) {
    Optional<Integer> partition =
        IntStream.range(0, owner.length)
            .filter(p -> load[nextOwner(p)] - load[member] > 1 && isFit(member, p))
            .boxed()
            .max(
                Comparator.<Integer>comparingInt(p -> load[nextOwner(p)])
                    .thenComparingInt(p -> readiness(member, p)));
    partition.ifPresent(p -> move(p, member));
    return partition.isPresent();
  }

  private void move(int partition, int to) {
    load[nextOwner(partition)]--;
    load[to]++;
    if (to == owner[partition] || members.get(to).getWarmList().contains(partition)) {
      owner[partition] = to;
      successor[partition] = NOBODY;
    } else {
      successor[partition] = to;
    }
  }

  private int nextOwner(int partition) {
    return successor[partition] == NOBODY ? owner[partition] : successor[partition];
  }

  private boolean isFit(int member, int partition) {
    return !members.get(member).getUnfitList().contains(partition);
  }

  private List<Duties> duties() {
    List<Duties.Builder> duties = new ArrayList<>();
    members.forEach(m -> duties.add(Duties.newBuilder()));
    int[] standbyLoad = new int[members.size()];
    for (int p = 0; p < owner.length; p++) {
      duties.get(owner[p]).addOwned(p);
      if (successor[p] != NOBODY) {
        duties.get(successor[p]).addIncoming(p);
      }
      if (members.size() > 1) {
        int standby = successor[p] == NOBODY ? readiest(p, owner[p], standbyLoad) : successor[p];
        duties.get(standby).addStandby(p);
        standbyLoad[standby]++;
      }
    }
    return duties.stream().map(Duties.Builder::build).toList();
  }

  private int readiest(int partition, int except, int[] loads) {
    Comparator<Integer> byReadiness = Comparator.comparingInt(m -> -readiness(m, partition));
    return everyone()
        .filter(m -> m != except)
        .min(byReadiness.thenComparingInt(m -> loads[m]))
        .orElseThrow();
  }

  private int readiness(int member, int partition) {
    Membership membership = members.get(member);
    if (!isFit(member, partition)) {
      return -1;
    }
    if (membership.getWarmList().contains(partition)) {
      return 2;
    }
    return membership.getDuties().getStandbyList().contains(partition) ? 1 : 0;
  }

  private Stream<Integer> everyone() {
    return IntStream.range(0, members.size()).boxed();
  }
}

package dev.outcry.journal.ownership;

import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shares partitions among a group's members, and gives each partition one standby.
 *
 * <p>A partition stays with its owner unless the load is uneven. Even then it moves only to a
 * member that is warm for it, so that rebalancing never makes orders wait for a snapshot to load. A
 * cold member is first made the partition's standby and successor, and asks for another rebalance
 * once it has caught up. A partition with no owner goes at once to the member that is closest to
 * ready.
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

  private void balance() {
    while (true) {
      Comparator<Integer> byLoad = Comparator.comparingInt(m -> load[m]);
      int from = everyone().max(byLoad).orElseThrow();
      int to = everyone().min(byLoad).orElseThrow();
      if (load[from] - load[to] <= 1) {
        return;
      }
      int partition =
          IntStream.range(0, owner.length)
              .filter(p -> (successor[p] == NOBODY ? owner[p] : successor[p]) == from)
              .boxed()
              .max(Comparator.comparingInt(p -> readiness(to, p)))
              .orElseThrow();
      if (members.get(to).getWarmList().contains(partition)) {
        owner[partition] = to;
        successor[partition] = NOBODY;
      } else {
        successor[partition] = to;
      }
      load[from]--;
      load[to]++;
    }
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
    if (membership.getWarmList().contains(partition)) {
      return 2;
    }
    return membership.getDuties().getStandbyList().contains(partition) ? 1 : 0;
  }

  private Stream<Integer> everyone() {
    return IntStream.range(0, members.size()).boxed();
  }
}

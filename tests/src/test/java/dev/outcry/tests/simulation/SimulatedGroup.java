package dev.outcry.tests.simulation;

import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.ownership.DutyPlan;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator of a consumer group, on the classic protocol. A rebalance waits until every
 * member has joined again or has timed out. Its outcome travels slowly, so a member may act on it
 * when it has long been untrue.
 */
final class SimulatedGroup {
  static final GroupTiming TIMING = GroupTiming.ofSession(Duration.ofSeconds(1));

  private final World world;
  private final List<Connection> members = new ArrayList<>();
  private boolean rebalancing;
  private int generation;

  SimulatedGroup(World world) {
    this.world = world;
    world.addActor(this::step);
  }

  Connection connect(ConsumerGroup.Member member, SimulatedProcess process) {
    return new Connection(member, process);
  }

  /** For a while, a trial can make it as slow as a broker with default settings does. */
  private long sessionMs() {
    return world.nowMs() < world.slowGroupsUntilMs ? 6000 : TIMING.session().toMillis();
  }

  private void step() {
    rebalancing |= members.removeIf(m -> world.nowMs() - m.heardAtMs > sessionMs());
    if (!rebalancing || members.isEmpty() || members.stream().anyMatch(m -> m.joinedWith == null)) {
      return;
    }
    rebalancing = false;
    generation++;
    members.sort(Comparator.comparingInt(m -> -m.knownGeneration));
    List<Duties> plan =
        DutyPlan.of(members.stream().map(m -> m.joinedWith).toList(), World.PARTITIONS);
    for (int m = 0; m < members.size(); m++) {
      members.get(m).assign(plan.get(m), generation);
    }
  }

  final class Connection implements ConsumerGroup {
    private final Member member;
    private final SimulatedProcess process;
    private final Wire<Runnable> outcomes = new Wire<>(world);
    private @Nullable Membership joinedWith;
    private Duties duties = Duties.getDefaultInstance();
    private int knownGeneration = -1;
    private long heardAtMs;

    Connection(Member member, SimulatedProcess process) {
      this.process = process;
      this.member = member;
    }

    private void assign(Duties next, int nextGeneration) {
      world.countIf(next.getIncomingCount() > 0, Fault.PLANNED_HANDOVER);
      joinedWith = null;
      duties = next;
      outcomes.send(
          () -> {
            knownGeneration = nextGeneration;
            member.assigned(next);
          });
    }

    @Override
    public void poll() {
      if (!process.reachesAnyBroker()) {
        return;
      }
      heardAtMs = world.nowMs();
      outcomes.receive(Runnable::run);
      if (!members.contains(this)) {
        // A member that is evicted in the middle of a rebalance is not told so.
        if (knownGeneration >= 0 && world.chance(0.7)) {
          member.evicted();
        }
        knownGeneration = -1;
        joinedWith = null;
        duties = Duties.getDefaultInstance();
        members.add(this);
        rebalancing = true;
      }
      if (rebalancing && joinedWith == null) {
        // The outcome of the last rebalance is lost if it has not come yet.
        outcomes.cut();
        joinedWith = member.membership();
      }
    }

    @Override
    public void requestRebalance() {
      rebalancing = true;
    }

    /** Returns the truth, which a node cannot know. It is for counting faults. */
    boolean reallyOwns(int partition) {
      return members.contains(this) && duties.getOwnedList().contains(partition);
    }

    @Override
    public void close() {
      rebalancing |= members.remove(this);
    }
  }
}

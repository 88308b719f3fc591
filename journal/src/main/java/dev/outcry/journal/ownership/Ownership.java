package dev.outcry.journal.ownership;

import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a node which partitions to own and which to stand by for.
 *
 * <p>Ownership only spreads the work, and no guarantee rests on it. A frozen node can wake up and
 * act on an assignment that is long out of date, so two nodes may both believe that they own a
 * partition. The readers of each log make that harmless: see {@code LogFollower}, {@code
 * EventFollower} and the matcher's {@code FeedWriter}. This is also why nodes can go on working
 * during a rebalance.
 */
public final class Ownership implements ConsumerGroup.Member, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Ownership.class);

  /** How long a leaving node goes on serving: a heartbeat, a rebalance and a takeover. */
  private static final Duration OVERLAP = Duration.ofSeconds(1);

  private final NodeContext node;
  private final String role;
  private final Consumer<Duties> listener;
  private final Worker worker;
  private final Set<Integer> warm = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean inDoubt = new AtomicBoolean();
  private Duties duties = Duties.getDefaultInstance();
  private Membership reported = Membership.getDefaultInstance();
  private IntPredicate canServe;
  private Supplier<List<Integer>> owned = () -> duties.getOwnedList();
  private volatile boolean hasSuccessors;

  /** The listener hears the outcome of every rebalance, changed or not, on the group's thread. */
  public Ownership(
      NodeContext node, String role, StatusReporter status, Consumer<Duties> listener) {
    canServe = status::canServe;
    this.node = node;
    this.role = role;
    this.listener = listener;
    worker = node.newWorker(role + "-group");
  }

  /**
   * Starts for a node that can gain and lose partitions without the group. At each rebalance it
   * tells the group what it really owns and can serve, so that the group follows.
   */
  public void start(Supplier<List<Integer>> reallyOwned, IntPredicate reallyServes) {
    canServe = reallyServes;
    owned = reallyOwned;
    start();
  }

  public void start() {
    ConsumerGroup group = node.journal().joinGroup(role, this);
    worker.start(() -> step(group), group::close);
  }

  /** Says whether this node is warm for a partition, which means that it could serve it at once. */
  public void setWarm(int partition, boolean isWarm) {
    if (isWarm) {
      warm.add(partition);
    } else {
      warm.remove(partition);
    }
  }

  /** Asks the group again what this node owns. The listener gets the answer. */
  public void confirm() {
    inDoubt.set(true);
  }

  private Duration step(ConsumerGroup group) {
    boolean readyToTakeOver =
        duties.getIncomingList().stream()
            .anyMatch(p -> warm.contains(p) && !reported.getWarmList().contains(p));
    if (inDoubt.getAndSet(false) || readyToTakeOver || !unfit().equals(reported.getUnfitList())) {
      group.requestRebalance();
    }
    group.poll();
    return Duration.ZERO;
  }

  private List<Integer> unfit() {
    return IntStream.range(0, node.journal().partitions())
        .filter(p -> !canServe.test(p))
        .boxed()
        .toList();
  }

  @Override
  public Membership membership() {
    Duties.Builder held = duties.toBuilder().clearOwned().addAllOwned(owned.get());
    reported =
        Membership.newBuilder().setDuties(held).addAllWarm(warm).addAllUnfit(unfit()).build();
    return reported;
  }

  @Override
  public void assigned(Duties next) {
    if (!next.getOwnedList().equals(duties.getOwnedList())) {
      LOG.info("This {} owns partitions {}", role, next.getOwnedList());
    }
    duties = next;
    hasSuccessors = next.getOwnedCount() > 0 && next.getOwnedCount() < node.journal().partitions();
    listener.accept(next);
  }

  /** Goes on replaying as a standby, since the group may well return these partitions. */
  @Override
  public void evicted() {
    assigned(
        Duties.newBuilder()
            .addAllStandby(duties.getOwnedList())
            .addAllStandby(duties.getStandbyList())
            .build());
  }

  /**
   * Leaves the group, so that the others take over without waiting for a timeout. If there are
   * others it returns a moment later: the node serves meanwhile, so that no order waits for them.
   */
  @Override
  public void close() {
    worker.close();
    if (hasSuccessors) {
      hasSuccessors = false;
      node.platform().sleep(OVERLAP);
    }
  }
}

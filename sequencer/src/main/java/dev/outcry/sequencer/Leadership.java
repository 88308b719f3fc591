package dev.outcry.sequencer;

import dev.outcry.journal.NodeContext;
import dev.outcry.journal.ownership.Ownership;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.ClaimRequest;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Fitness;
import dev.outcry.log.v1.LeaderState;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Ping;
import dev.outcry.runtime.AwakeClock;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which partitions a sequencer leads, on the sequencer's thread.
 *
 * <p>The log says who leads, and the group only follows it and evens the load. A leader stops when
 * it reads another claim or a write fails, and never because it is told to, so a planned handover
 * leaves no gap. One that is in trouble just says so, to the gateways and to the group. If nobody
 * does better it still has its epoch when the trouble ends.
 */
final class Leadership implements AppendListener.Handler, ClaimWatcher.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);

  private static final Duration IDLE_WAIT = Duration.ofMillis(200);
  private static final long REVIEW_NS = TimeUnit.MILLISECONDS.toNanos(50);

  /**
   * Gateways are told of a stall after this many pings, and health checks after twice as many. On a
   * crowded machine a shorter one often ends by itself, sooner than a failover would end it.
   */
  private static final int STALL_PINGS = 8;

  private static final int CLOCK_PINGS = 20;

  private final Platform platform;
  private final StatusReporter status;
  private final Ownership ownership;
  private final ClaimWatcher watcher;
  private final CommandWriter log;
  private final Sequencer sequencer;
  private final Peers peers;
  private final SequencerHealth health;
  private final AwakeClock clock;
  private final ClockCheck wallClock = new ClockCheck();
  private final long pingNs;
  private final List<Candidacy> partitions;

  /** When each partition's last claim was read, by the clock that the group's thread shares. */
  private final long[] claimReadAtNs;

  private Duties duties = Duties.getDefaultInstance();
  private boolean joined;
  private boolean started;
  private boolean groupAsked;
  private boolean clockTrusted;
  private boolean hurried;
  private boolean changed;
  private long reviewAtNs;
  private long askTimeAtNs;
  private volatile List<Integer> held = List.of();
  private volatile boolean hasSuccessor;
  private volatile boolean stopping;

  Leadership(
      NodeContext node,
      Worker thread,
      StatusReporter status,
      Ownership ownership,
      String address,
      long snapshotInterval) {
    this.status = status;
    this.ownership = ownership;
    platform = node.platform();
    pingNs = node.journal().timing().ping().toNanos();
    clock = new AwakeClock(platform, IDLE_WAIT.plusMillis(50));
    partitions = Stream.generate(Candidacy::new).limit(node.journal().partitions()).toList();
    claimReadAtNs = new long[partitions.size()];
    Arrays.fill(claimReadAtNs, platform.monotonicNs() - 1);
    peers = new Peers(address, pingNs);
    health = new SequencerHealth(status, partitions.size(), STALL_PINGS * pingNs);
    log = new CommandWriter(node, thread);
    sequencer = new Sequencer(address, snapshotInterval, log, platform::nonce);
    watcher = new ClaimWatcher(node, address, thread, this);
  }

  @Override
  public void offer(List<PartitionCommands> batches) {
    sequencer.offer(batches);
  }

  @Override
  public LinkResponse answer(Ping ping) {
    long nowNs = clock.nowNs();
    peers.pinged(ping, nowNs);
    wallClock.gatewaySaid(ping.getGateway(), ping.getTimeNs(), nowNs);
    clockTrusted = wallClock.trusts(platform.wallClockNs(), nowNs);
    if (peers.mayRequestClaims(ping.getGateway(), nowNs)) {
      for (ClaimRequest request : ping.getClaimsList()) {
        if (Integer.compareUnsigned(request.getPartition(), partitions.size()) < 0) {
          Candidacy candidacy = partitions.get(request.getPartition());
          candidacy.requested(request.getEpoch(), nowNs, ping.getIntervalNs());
          changed = true;
        }
      }
    }
    boolean reached = peers.allGatewaysReach(nowNs);
    LinkResponse.Builder answer = LinkResponse.newBuilder().setPing(ping.getNumber());
    for (int p = 0; p < partitions.size(); p++) {
      answer.addPartitions(
          LeaderState.newBuilder()
              .setEpoch(partitions.get(p).epoch())
              .setLeading(sequencer.leads(p))
              .setClaiming(isClaiming(p))
              .setFitness(fitness(p, reached, nowNs)));
    }
    return answer.build();
  }

  void nodeSeen(NodeStatus report) {
    peers.reported(report, clock.nowNs());
    changed = true;
  }

  /** Takes the group's plan, which rests on what this node told it at {@code joinedAtNs}. */
  void assigned(Duties plan, long joinedAtNs) {
    duties = plan;
    joined = true;
    groupAsked = false;
    changed = true;
    for (int p = 0; p < partitions.size(); p++) {
      partitions
          .get(p)
          .assigned(plan.getOwnedList().contains(p), claimReadAtNs[p] - joinedAtNs < 0);
    }
  }

  @Override
  public void loaded(int partition, LogPosition position) {
    // Claims may have been skipped, so an epoch from before cannot be trusted.
    sequencer.resign(partition);
    partitions.get(partition).loaded(position.getEpoch());
    changed = true;
  }

  @Override
  public void claimRead(int partition, Claim claim, LogPosition position) {
    Candidacy candidacy = partitions.get(partition);
    boolean led = sequencer.leads(partition);
    sequencer.claimed(partition, claim, position);
    candidacy.epochBegan(position.getEpoch(), clock.nowNs());
    claimReadAtNs[partition] = platform.monotonicNs();
    changed = true;
    if (led) {
      LOG.info("The sequencer at {} has taken partition {}", claim.getAddress(), partition);
      if (candidacy.isAssigned()) {
        // Or the group would even the load at once, by giving it another partition instead.
        partitions.forEach(each -> each.troubled(clock.nowNs()));
      }
    }
  }

  @Override
  public void stopped(int partition, String cause) {
    sequencer.resign(partition);
    health.stop(partition, cause);
    changed = true;
  }

  private void caughtUp(int partition, long startNs) {
    Candidacy candidacy = partitions.get(partition);
    long nowNs = clock.nowNs();
    if (!candidacy.mayClaim(startNs, nowNs) || !canWrite(partition, nowNs)) {
      return;
    }
    changed = true;
    if (sequencer.holds(partition)) {
      candidacy.satisfied();
      return;
    }
    sequencer.claim(partition);
    candidacy.claimed(nowNs);
    if (!candidacy.isAssigned()) {
      LOG.info("This sequencer claims partition {}, as a gateway asks", partition);
      askGroup();
    }
  }

  /** Writes what has been offered, and does what else is due. Returns how long to wait. */
  Duration step() {
    long nowNs = clock.nowNs();
    long wallNs = platform.wallClockNs();
    clockTrusted = wallClock.trusts(wallNs, nowNs);
    if (clockTrusted) {
      sequencer.flush(wallNs, log::hasRoom);
    }
    if (changed || nowNs >= reviewAtNs) {
      changed = false;
      reviewAtNs = nowNs + REVIEW_NS;
      review(wallNs, nowNs);
    }
    return hurried || !clockTrusted ? Duration.ofNanos(REVIEW_NS) : IDLE_WAIT;
  }

  private void review(long wallNs, long nowNs) {
    if (nowNs >= askTimeAtNs || (!clockTrusted && !health.knowsClockIsWrong())) {
      askTimeAtNs = nowNs + CLOCK_PINGS * pingNs;
      log.askTime(timeNs -> wallClock.brokerSaid(timeNs, clock.nowNs()));
    }
    // With no gateway to settle it, a difference from the broker may be the broker's fault.
    boolean decided = peers.hasGateway(nowNs);
    health.checkNode(wallClock.describe(wallNs, nowNs), decided, peers.cutOffGateway(nowNs), nowNs);

    boolean reached = peers.allGatewaysReach(nowNs);
    List<Integer> toCatchUp = new ArrayList<>();
    boolean busy = false;
    for (int p = 0; p < partitions.size(); p++) {
      Candidacy candidacy = partitions.get(p);
      review(p, candidacy, reached, nowNs);
      if (candidacy.startCatchUp(nowNs) && canWrite(p, nowNs)) {
        toCatchUp.add(p);
      }
      busy |= isClaiming(p) || (candidacy.isCalled(nowNs) && canWrite(p, nowNs));
    }
    if (!toCatchUp.isEmpty()) {
      watcher.catchUp(toCatchUp, partition -> caughtUp(partition, nowNs));
    }
    if (busy != hurried) {
      hurried = busy;
      watcher.hurry(busy);
    }
    noteHeld();
    hasSuccessor = peers.hasSuccessor(nowNs);
    started |=
        (joined || !held.isEmpty()) && !busy && partitions.stream().allMatch(Candidacy::isLoaded);
    health.publish(duties, sequencer::leads, started && (clockTrusted || !decided));
  }

  private void review(int partition, Candidacy candidacy, boolean reached, long nowNs) {
    if (log.recover(partition)) {
      sequencer.resign(partition);
    }
    if (sequencer.leads(partition)) {
      candidacy.planMet();
    }
    long stalledNs = stalledNs(partition, nowNs);
    health.checkPartition(
        partition,
        stalledNs > 2 * stallLimitNs(partition, nowNs),
        log.answeredAtNs(partition),
        nowNs);
    if (!health.isSound(partition)) {
      candidacy.troubled(nowNs);
    }
    ownership.setWarm(partition, fitness(partition, reached, nowNs) == Fitness.FITNESS_FIT);
    if (candidacy.isInDoubt() && !sequencer.holds(partition)) {
      askGroup();
    }
  }

  private void askGroup() {
    if (!groupAsked) {
      groupAsked = true;
      noteHeld();
      ownership.confirm();
    }
  }

  private void noteHeld() {
    held = IntStream.range(0, partitions.size()).filter(sequencer::holds).boxed().toList();
  }

  private Fitness fitness(int partition, boolean reached, long nowNs) {
    if (!canWrite(partition, nowNs) || !health.isReached(partition)) {
      return Fitness.FITNESS_UNABLE;
    }
    if (stopping || status.watch().isDraining()) {
      return Fitness.FITNESS_LEAVING;
    }
    return reached && partitions.get(partition).isSteady(nowNs)
        ? Fitness.FITNESS_FIT
        : Fitness.FITNESS_DOUBTFUL;
  }

  private boolean canWrite(int partition, long nowNs) {
    return clockTrusted
        && partitions.get(partition).isLoaded()
        && !health.isStopped(partition)
        && stalledNs(partition, nowNs) < stallLimitNs(partition, nowNs);
  }

  private long stallLimitNs(int partition, long nowNs) {
    return partitions.get(partition).stallLimitNs(STALL_PINGS * pingNs, nowNs);
  }

  private long stalledNs(int partition, long nowNs) {
    long claimAgeNs = isClaiming(partition) ? partitions.get(partition).claimAgeNs(nowNs) : 0;
    return Math.max(claimAgeNs, log.stalledNs(partition, nowNs));
  }

  private boolean isClaiming(int partition) {
    return sequencer.holds(partition) && !sequencer.leads(partition);
  }

  /** Returns the partitions that it leads or has claimed. Callable from any thread. */
  List<Integer> held() {
    return held;
  }

  /** Callable from any thread. */
  boolean canServe(int partition) {
    return health.canServe(partition);
  }

  /** Callable from any thread. */
  boolean isReady() {
    return health.isReady();
  }

  /** Has the gateways find other leaders. Callable from any thread. */
  void leave() {
    stopping = true;
  }

  /** Returns whether another sequencer has yet to take something over. Callable from any thread. */
  boolean awaitsSuccessor() {
    return hasSuccessor && !held.isEmpty();
  }

  /** Runs last on the sequencer's thread. */
  void finish() {
    log.close();
  }

  void stopWatching() {
    watcher.close();
  }
}

package dev.outcry.sequencer;

import dev.outcry.log.v1.Epoch;
import java.util.concurrent.TimeUnit;

/**
 * Whether and when one sequencer should claim one partition.
 *
 * <p>The group or a gateway can call for a claim. Each call rests on what the caller knew, so a
 * newer claim by anyone voids it. And before it claims, the sequencer reads the log to its present
 * end. That finds such a claim, shows that Kafka can be reached, and leaves nothing to catch up on
 * while orders wait. So a node that is cut off has no claim waiting to land at the heal.
 */
final class Candidacy {
  /** A gateway repeats its request in each ping, so one that it has dropped lapses. */
  private static final int REQUEST_LIFE_PINGS = 3;

  private static final long CATCH_UP_RETRY_NS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long CATCH_UP_LIFE_NS = TimeUnit.SECONDS.toNanos(3);
  private static final long NEVER = Long.MIN_VALUE / 2;

  /** Spaces claims, so that two sequencers whose gateways disagree fight ever more slowly. */
  private final Backoff claims = new Backoff(200, 4000, 1000);

  /** Keeps the group from handing the partition back to a node whose trouble comes and goes. */
  private final Backoff holdOff = new Backoff(2000, 16_000, 20_000);

  /**
   * When Kafka is slow for all, any leader looks stalled, and each claim voids what the last had
   * sent. So every new epoch, whoever's it is, doubles the time that a write may take.
   */
  private final Backoff epochs = new Backoff(1000, 8000, 10_000);

  private Epoch epoch = Epoch.newBuilder().setNumber(-1).build();
  private boolean loaded;
  private boolean assigned;
  private boolean calledByGroup;
  private long requestedEpoch;
  private long requestedUntilNs = NEVER;
  private long calledSinceNs = NEVER;
  private long catchUpAtNs = NEVER;

  /** Returns the latest epoch that has been read. */
  Epoch epoch() {
    return epoch;
  }

  boolean isLoaded() {
    return loaded;
  }

  /** Learns the epoch that is in force where reading starts. */
  void loaded(Epoch current) {
    loaded = true;
    if (!current.getAddress().isEmpty()) {
      epoch = current;
    }
  }

  /** Returns how long a write may wait before another sequencer had better try. */
  long stallLimitNs(long usualNs, long nowNs) {
    return epochs.isOver(nowNs - epochs.calmNs) ? usualNs : Math.max(usualNs, epochs.waitNs);
  }

  void epochBegan(Epoch next, long nowNs) {
    epochs.start(nowNs);
    epoch = next;
    calledByGroup = false;
  }

  /** Takes the group's plan, which is {@code current} if no claim was read while it was made. */
  void assigned(boolean owner, boolean current) {
    assigned = owner;
    calledByGroup = owner && current;
  }

  /** Notes that the sequencer leads, which is all that the group could ask of it. */
  void planMet() {
    calledByGroup = false;
  }

  /** Returns whether the group counts on this node, for a reason that may no longer hold. */
  boolean isInDoubt() {
    return assigned && !calledByGroup;
  }

  boolean isAssigned() {
    return assigned;
  }

  /** Takes a gateway's complaint about an epoch. */
  void requested(long failedEpoch, long nowNs, long pingNs) {
    if (failedEpoch >= epoch.getNumber()) {
      requestedEpoch = failedEpoch;
      requestedUntilNs = nowNs + REQUEST_LIFE_PINGS * pingNs;
    }
  }

  boolean isCalled(long nowNs) {
    return calledByGroup || (nowNs < requestedUntilNs && requestedEpoch >= epoch.getNumber());
  }

  /** Returns true if it is time to find the log's end and read to it, as a claim's first step. */
  boolean startCatchUp(long nowNs) {
    if (!isCalled(nowNs)) {
      calledSinceNs = NEVER;
      catchUpAtNs = NEVER;
      return false;
    }
    if (!loaded || nowNs < catchUpAtNs || !claims.isOver(nowNs)) {
      return false;
    }
    calledSinceNs = calledSinceNs == NEVER ? nowNs : calledSinceNs;
    catchUpAtNs = nowNs + CATCH_UP_RETRY_NS;
    return true;
  }

  /** Returns whether a catch-up that began at {@code startNs}, and is done, permits a claim. */
  boolean mayClaim(long startNs, long nowNs) {
    return isCalled(nowNs)
        && calledSinceNs != NEVER
        && startNs >= calledSinceNs
        && nowNs - startNs <= CATCH_UP_LIFE_NS;
  }

  /** Notes that the sequencer has sent a claim. */
  void claimed(long nowNs) {
    claims.start(nowNs);
    satisfied();
  }

  /** Drops all calls, since the sequencer holds the partition. */
  void satisfied() {
    calledByGroup = false;
    requestedUntilNs = NEVER;
    calledSinceNs = NEVER;
    catchUpAtNs = NEVER;
  }

  /** Returns for how long the sequencer has been waiting to read its last claim back. */
  long claimAgeNs(long nowNs) {
    return nowNs - claims.startedAtNs;
  }

  /** Notes that the sequencer has lost the partition against the plan, or could not serve it. */
  void troubled(long nowNs) {
    if (holdOff.isOver(nowNs)) {
      holdOff.start(nowNs);
    } else {
      holdOff.startedAtNs = nowNs;
    }
  }

  /** Returns whether there has been no trouble for a while, and no catch-up is dragging on. */
  boolean isSteady(long nowNs) {
    return holdOff.isOver(nowNs)
        && (calledSinceNs == NEVER || nowNs - calledSinceNs <= CATCH_UP_RETRY_NS);
  }

  /** A wait that doubles each time, unless a calm has followed the last one. */
  private static final class Backoff {
    private final long leastNs;
    private final long mostNs;
    private final long calmNs;
    private long startedAtNs = NEVER;
    private long waitNs;

    Backoff(long leastMs, long mostMs, long calmMs) {
      leastNs = TimeUnit.MILLISECONDS.toNanos(leastMs);
      mostNs = TimeUnit.MILLISECONDS.toNanos(mostMs);
      calmNs = TimeUnit.MILLISECONDS.toNanos(calmMs);
    }

    void start(long nowNs) {
      waitNs = isOver(nowNs - calmNs) ? leastNs : Math.min(mostNs, 2 * waitNs);
      startedAtNs = nowNs;
    }

    boolean isOver(long nowNs) {
      return nowNs - startedAtNs >= waitNs;
    }
  }
}

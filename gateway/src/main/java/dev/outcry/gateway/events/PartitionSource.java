package dev.outcry.gateway.events;

import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.ReplicaState;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.util.Collection;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the matcher that one partition's events come from.
 *
 * <p>All replicas make the same numbered events, so a change of source is only a subscription from
 * the next number, and a hasty one costs little. The owner is preferred, since it runs no faster
 * than Kafka takes its events.
 */
final class PartitionSource {
  private static final Counter SWITCHES =
      Meters.counter(
          "gateway.source.switches",
          "Times that a partition's events were asked of another matcher");

  /** A source that waits for Kafka gets more time, since a second writer would add to that load. */
  private static final int PACED_PATIENCE = 3;

  private final int partition;
  private final LiveEvents live;
  private final LongSupplier queryIds;
  private @Nullable MatcherPeer peer;
  private long queryId;
  private boolean answered;
  private boolean flowing;
  private boolean lostOwner;

  /** An event that some replica had reached at a time. The source must bring it soon after. */
  private long target;

  private long targetAtNs;

  PartitionSource(int partition, LiveEvents live, LongSupplier queryIds) {
    this.partition = partition;
    this.live = live;
    this.queryIds = queryIds;
  }

  @Nullable MatcherPeer peer() {
    return peer;
  }

  /** Returns whether a matcher serves the partition, so that Kafka need not be read. */
  boolean isFlowing() {
    return flowing;
  }

  boolean awaitsAnswer() {
    return peer != null && !answered;
  }

  /** Returns whether a run belongs to the present subscription and has its events. */
  boolean accepts(EventRun run) {
    if (peer == null || run.getId() != queryId) {
      return false;
    }
    if (run.getGone()) {
      peer.distrust(partition);
      peer = null;
    }
    answered = true;
    flowing = peer != null;
    return flowing;
  }

  /** Moves to another matcher, or to none, if the present one has failed or the owner is back. */
  void choose(Collection<MatcherPeer> peers, long nowNs) {
    long next = live.cursor(partition).getNextEvent();
    MatcherPeer furthest = null;
    MatcherPeer owner = null;
    boolean ownerIsPaced = false;
    long reach = -1;
    for (MatcherPeer other : peers) {
      ReplicaState state = other.replica(partition, nowNs);
      if (state != null && state.getFirstEvent() <= next && !other.equals(peer)) {
        owner = state.getOwner() && other.isSteady(partition) ? other : owner;
        ownerIsPaced |= state.getOwner() && state.getPaced();
        if (state.getNextEvent() > reach) {
          reach = state.getNextEvent();
          furthest = other;
        }
      }
    }
    ReplicaState own = peer == null ? null : peer.replica(partition, nowNs);
    // If the source has the target, then it is this gateway that is behind.
    if (own == null || furthest == null || Math.max(next, own.getNextEvent()) >= target) {
      target = reach;
      targetAtNs = nowNs;
    }
    if (peer != null && (own == null || isLate(peer, own, nowNs))) {
      peer.distrust(partition);
      lostOwner = true;
      moveTo(furthest, nowNs);
    } else if (owner != null && (own == null || !own.getOwner())) {
      lostOwner = false;
      moveTo(owner, nowNs);
    } else if (peer == null && furthest != null) {
      moveTo(furthest, nowNs);
    } else if (ownerIsPaced && !lostOwner) {
      // Only a source that writes the events is held to Kafka's pace.
      lostOwner = true;
      subscribe();
    }
  }

  private boolean isLate(MatcherPeer source, ReplicaState state, long nowNs) {
    return nowNs - targetAtNs > source.patienceNs() * (state.getPaced() ? PACED_PATIENCE : 1);
  }

  private void moveTo(@Nullable MatcherPeer next, long nowNs) {
    if (peer != null) {
      peer.unsubscribe(partition);
      SWITCHES.increment();
    }
    peer = next;
    flowing &= next != null;
    targetAtNs = nowNs;
    subscribe();
  }

  /** Asks for the events from the next number on, and from then ignores all earlier answers. */
  void subscribe() {
    if (peer != null) {
      queryId = queryIds.getAsLong();
      answered = false;
      peer.ask(
          EventQuery.newBuilder()
              .setId(queryId)
              .setFrom(live.cursor(partition))
              .setStandIn(lostOwner));
    }
  }
}

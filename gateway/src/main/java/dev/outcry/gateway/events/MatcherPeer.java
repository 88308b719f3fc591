package dev.outcry.gateway.events;

import dev.outcry.log.v1.Beat;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.FilterChange;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.ReplicaState;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One matcher as a gateway sees it: the link to it, and what it last said of its replicas. */
final class MatcherPeer {
  private static final Logger LOG = LoggerFactory.getLogger(MatcherPeer.class);
  private static final int SILENT_BEATS = 3;

  /** How much rarer beats are while the gateway rests. */
  private static final int REST = 10;

  private static final long DEAD_NS = Duration.ofSeconds(3).toNanos();
  private static final long FIRST_RETRY_NS = Duration.ofMillis(200).toNanos();
  private static final long LAST_RETRY_NS = Duration.ofSeconds(2).toNanos();

  /** A replica is steady after so many beats in a row in which it has kept up with the gateway. */
  private static final int STEADY_BEATS = 5;

  /**
   * A replica at its matcher's last beat.
   *
   * @param gatewayAt the gateway's next event then
   */
  private record Sighting(ReplicaState state, long gatewayAt, int beatsKeptUp) {}

  final String name;
  final String address;

  /** It has stopped reporting, so it is dropped once its link is down too. */
  boolean gone;

  private final FollowRequest.Builder unsent = FollowRequest.newBuilder();
  private MatcherLinks.@Nullable Link link;
  private Map<Integer, Sighting> replicas = new HashMap<>();
  private boolean cutFromKafka;
  private boolean resting;
  private long patienceNs;
  private long heardAtNs;
  private long retryAtNs;
  private long retryNs = FIRST_RETRY_NS;

  MatcherPeer(String name, String address) {
    this.name = name;
    this.address = address;
  }

  boolean isOpen() {
    return link != null;
  }

  boolean isDueToOpen(long nowNs) {
    return link == null && !gone && nowNs >= retryAtNs;
  }

  void opened(MatcherLinks.Link opened, long nowNs) {
    link = opened;
    heardAtNs = nowNs;
    patienceNs = 0;
    opened.send(pace().setNode(name).build());
  }

  private FollowRequest.Builder pace() {
    return FollowRequest.newBuilder().setBeatsToSkip(resting ? REST - 1 : 0);
  }

  void setResting(boolean rests, long nowNs) {
    if (rests == resting) {
      return;
    }
    // From here on, silence is judged by the new pace.
    heardAtNs = isHeard(nowNs) ? nowNs : nowNs - REST * patienceNs;
    resting = rests;
    if (link != null) {
      link.send(pace().build());
    }
  }

  void heard(long nowNs) {
    heardAtNs = nowNs;
    retryNs = FIRST_RETRY_NS;
  }

  void beat(Beat beat, IntToLongFunction gatewayAt) {
    patienceNs = SILENT_BEATS * TimeUnit.MILLISECONDS.toNanos(beat.getIntervalMs());
    cutFromKafka = beat.getCutFromKafka();
    Map<Integer, Sighting> now = new HashMap<>();
    for (ReplicaState state : beat.getReplicasList()) {
      Sighting last = replicas.get(state.getPartition());
      int keptUp =
          last != null && state.getNextEvent() >= last.gatewayAt ? last.beatsKeptUp + 1 : 0;
      now.put(
          state.getPartition(),
          new Sighting(
              state, gatewayAt.applyAsLong(state.getPartition()), Math.min(keptUp, STEADY_BEATS)));
    }
    replicas = now;
  }

  /** Returns how long it may be silent, or behind another, before the gateway turns elsewhere. */
  long patienceNs() {
    return resting ? REST * patienceNs : patienceNs;
  }

  boolean isHeard(long nowNs) {
    return link != null && nowNs - heardAtNs < patienceNs();
  }

  boolean isDead(long nowNs) {
    return link != null && nowNs - heardAtNs > DEAD_NS + patienceNs();
  }

  boolean isCutFromKafka() {
    return cutFromKafka;
  }

  /** Returns its replica of a partition, if that is caught up and the matcher is not silent. */
  @Nullable ReplicaState replica(int partition, long nowNs) {
    Sighting sighting = replicas.get(partition);
    return sighting != null && isHeard(nowNs) ? sighting.state : null;
  }

  boolean isSteady(int partition) {
    Sighting sighting = replicas.get(partition);
    return sighting != null && sighting.beatsKeptUp == STEADY_BEATS;
  }

  /** Leaves a replica out until the next beat, and has it prove itself steady again. */
  void distrust(int partition) {
    replicas.remove(partition);
  }

  /** Sends a change at once, so that it comes before any query that is waiting. */
  void send(FilterChange change) {
    if (link != null) {
      link.send(FollowRequest.newBuilder().setFilter(change).build());
    }
  }

  void ask(EventQuery.Builder query) {
    unsent.addQueries(query);
  }

  void unsubscribe(int partition) {
    flush();
    unsent.addUnsubscribe(partition);
  }

  void flush() {
    if (unsent.getQueriesCount() + unsent.getUnsubscribeCount() > 0) {
      if (link != null) {
        link.send(unsent.build());
      }
      unsent.clear();
    }
  }

  void broke(String why, long nowNs) {
    if (retryNs == FIRST_RETRY_NS) {
      LOG.info("The matcher at {} is out of reach: {}", address, why);
    }
    close();
    retryAtNs = nowNs + retryNs;
    retryNs = Math.min(LAST_RETRY_NS, 2 * retryNs);
  }

  void close() {
    if (link != null) {
      link.close();
    }
    link = null;
    replicas.clear();
    unsent.clear();
  }
}

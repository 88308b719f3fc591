package dev.outcry.journal;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * A consumer group's timeouts. Short ones give a quick failover, and cost an idle node more CPU.
 *
 * @param session how long a silent node keeps its partitions
 * @param heartbeat how long an idle node may take to hear of a change of owners
 */
public record GroupTiming(Duration session, Duration heartbeat) {
  /** For nodes that take over from each other. */
  public static final GroupTiming CLUSTER = ofSession(Duration.ofSeconds(2));

  /** For a node that has nobody to take over from. */
  public static final GroupTiming ALONE =
      new GroupTiming(Duration.ofSeconds(10), Duration.ofSeconds(3));

  /** Members learn of a rebalance by heartbeat, so that stays short whatever the session. */
  public static GroupTiming ofSession(Duration session) {
    return new GroupTiming(
        session, Collections.min(List.of(Duration.ofMillis(400), session.dividedBy(4))));
  }

  /** Returns how often a gateway pings each sequencer. */
  public Duration ping() {
    return Collections.max(List.of(Duration.ofMillis(100), heartbeat.dividedBy(4)));
  }

  /** Returns the heartbeat as Kafka's settings take it. */
  public int heartbeatMs() {
    return (int) heartbeat.toMillis();
  }
}

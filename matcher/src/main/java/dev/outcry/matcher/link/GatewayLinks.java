package dev.outcry.matcher.link;

import dev.outcry.codec.EventIndex;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.log.v1.Beat;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.matcher.link.LinkListener.Connection;
import dev.outcry.v1.NodeStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** All of a matcher's links to gateways. Only the matching thread uses it, and it never blocks. */
public final class GatewayLinks implements LinkListener.Handler {
  private static final int BEATS_A_HEARTBEAT = 4;

  /** Gateways that keep up share the scans of this many new events. */
  private static final int MAX_INDEXES = 16;

  /** Far more than a gateway asks for at once. */
  private static final int MAX_WAITING_READS = 1000;

  private final Replicas replicas;
  private final Supplier<String> nodeName;
  private final Duration interval;
  private final Map<Connection, GatewayLink> links = new LinkedHashMap<>();
  private final IdentityHashMap<byte[], EventIndex> indexes = new IdentityHashMap<>();
  private final Set<String> gateways = new HashSet<>();
  private long beatAtNs;
  private boolean beatNow;

  public GatewayLinks(Replicas replicas, Supplier<String> nodeName, GroupTiming timing) {
    this.replicas = replicas;
    this.nodeName = nodeName;
    interval = timing.heartbeat().dividedBy(BEATS_A_HEARTBEAT);
  }

  @Override
  public void received(Connection connection, FollowRequest request) {
    // A loopback address from another host, or a port that has been reused, leads to the wrong
    // node.
    if (!links.containsKey(connection) && request.getNode().equals(nodeName.get())) {
      links.put(connection, new GatewayLink(connection, replicas, this::indexOf));
      beatNow = true;
    }
    GatewayLink link = links.get(connection);
    if (link == null || link.waitingReads() > MAX_WAITING_READS) {
      connection.close();
    } else {
      link.receive(request);
    }
  }

  @Override
  public void closed(Connection connection) {
    links.remove(connection);
  }

  /** Takes a gateway's report of itself. */
  public void gatewaySeen(NodeStatus report) {
    if (ClusterWatch.isGone(report)) {
      gateways.remove(report.getName());
    } else {
      gateways.add(report.getName());
    }
  }

  /** Returns whether no gateway has to wait for events to reach Kafka. */
  public boolean reachEveryGateway() {
    return links.size() >= Math.max(1, gateways.size());
  }

  /** Returns whether a gateway relies on this node for a partition whose owner it has lost. */
  public boolean askForStandIn(int partition) {
    for (GatewayLink link : links.values()) {
      if (link.asksForStandIn(partition)) {
        return true;
      }
    }
    return false;
  }

  /** Has the next {@link #serve} tell the gateways of the replicas. */
  public void beatNow() {
    beatNow = true;
  }

  /** Sends the events and beats that are due, and returns the nanoseconds until the next beat. */
  public long serve(long nowNs) {
    if (links.isEmpty()) {
      return Long.MAX_VALUE;
    }
    if (beatNow || nowNs - beatAtNs >= 0) {
      boolean urgent = beatNow;
      beatNow = false;
      beatAtNs = nowNs + interval.toNanos();
      Beat beat = replicas.describe().setIntervalMs((int) interval.toMillis()).build();
      links.values().forEach(link -> link.beat(beat, urgent));
    }
    links.values().forEach(GatewayLink::serve);
    indexes.clear();
    return beatAtNs - nowNs;
  }

  private EventIndex indexOf(byte[] batch) {
    EventIndex index = indexes.get(batch);
    if (index == null) {
      try {
        index = new EventIndex(batch);
      } catch (IOException e) {
        throw new IllegalStateException("events were encoded wrongly", e);
      }
      if (links.size() > 1 && indexes.size() < MAX_INDEXES) {
        indexes.put(batch, index);
      }
    }
    return index;
  }
}

package dev.outcry.gateway;

import dev.outcry.gateway.events.EventSources;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import io.grpc.Status;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Decides whether a gateway sends its clients away: when it is drained, and when it is cut from
 * Kafka, since it would then miss revoked keys and new symbols. If the matchers are all cut off
 * too, no other gateway could do better, so the clients stay and wait. A gateway that has a fault
 * of its own, such as a sequencer that it cannot reach, sends them away only while another gateway
 * is ready.
 */
public final class GatewayHealth {
  public static final Status DRAINED =
      Status.UNAVAILABLE.withDescription("the gateway is being drained: use another");
  private static final Status CUT_OFF =
      Status.UNAVAILABLE.withDescription("the gateway cannot reach Kafka: use another");

  private static final Status FAULTY =
      Status.UNAVAILABLE.withDescription("the gateway cannot reach a sequencer: use another");

  /** After an outage, a matcher may find Kafka this much sooner than a gateway. */
  private static final long RECONNECT_NS = Duration.ofSeconds(2).toNanos();

  /** A gateway that runs reports more often than this. */
  private static final long FRESH_NS = Duration.ofSeconds(4).toNanos();

  private final StatusReporter status;
  private final Map<String, Long> othersReadyAtNs = new HashMap<>();
  private final Platform platform;
  private final ClusterWatch watch;
  private final EventSources events;
  private final List<Consumer<Boolean>> listeners = new CopyOnWriteArrayList<>();

  private long excusedUntilNs;
  private volatile boolean ready = true;
  private volatile Status refusal = Status.OK;

  GatewayHealth(NodeContext node, StatusReporter status, EventSources events) {
    this.status = status;
    watch = status.watch();
    this.events = events;
    platform = node.platform();
    excusedUntilNs = platform.monotonicNs();
  }

  void nodeSeen(NodeStatus report) {
    if (report.getRole() != NodeRole.NODE_ROLE_GATEWAY || report.getName().equals(status.name())) {
      return;
    }
    if (report.getReady() && !ClusterWatch.isGone(report)) {
      othersReadyAtNs.put(
          report.getName(),
          platform.monotonicNs() - TimeUnit.MILLISECONDS.toNanos(report.getSilentMs()));
    } else {
      othersReadyAtNs.remove(report.getName());
    }
  }

  /** Decides again, on the gateway's thread, and returns the {@link #refusal}. */
  Status check() {
    boolean cutOff = !watch.reachesKafka();
    long nowNs = platform.monotonicNs();
    if (cutOff && events.allMatchersAreCutOff()) {
      excusedUntilNs = nowNs + RECONNECT_NS;
    }
    boolean alone = cutOff && (!events.hearsAMatcher() || nowNs - excusedUntilNs > 0);
    if (watch.isDraining()) {
      refusal = DRAINED;
    } else if (cutOff) {
      refusal = alone ? CUT_OFF : Status.OK;
    } else {
      boolean replaced =
          !status.isFit()
              && othersReadyAtNs.values().stream().anyMatch(atNs -> nowNs - atNs < FRESH_NS);
      refusal = replaced ? FAULTY : Status.OK;
    }
    if (ready != status.isFit()) {
      ready = !ready;
      listeners.forEach(listener -> listener.accept(ready));
    }
    return refusal;
  }

  /** Returns what to end clients' calls with, or OK. For any thread. */
  public Status refusal() {
    return refusal;
  }

  public boolean isReady() {
    return ready;
  }

  /** Adds a listener that hears each change of {@link #isReady}. */
  public void onChange(Consumer<Boolean> listener) {
    listeners.add(listener);
  }
}

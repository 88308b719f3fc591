package dev.outcry.gateway;

import dev.outcry.gateway.events.EventSources;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.runtime.Platform;
import io.grpc.Status;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * Decides whether a gateway sends its clients away: when it is drained, and when it is cut from
 * Kafka, since it would then miss revoked keys and new symbols. If the matchers are all cut off
 * too, no other gateway could do better, so the clients stay and wait.
 */
public final class GatewayHealth {
  public static final Status DRAINED =
      Status.UNAVAILABLE.withDescription("the gateway is being drained: use another");
  private static final Status CUT_OFF =
      Status.UNAVAILABLE.withDescription("the gateway cannot reach Kafka: use another");

  private final Platform platform;
  private final ClusterWatch watch;
  private final EventSources events;
  private final List<Consumer<Boolean>> listeners = new CopyOnWriteArrayList<>();

  /** Nodes notice the start and the end of an outage up to a heartbeat apart. */
  private final long graceNs;

  private long excusedAtNs;
  private volatile boolean ready = true;
  private volatile Status refusal = Status.OK;

  GatewayHealth(NodeContext node, ClusterWatch watch, EventSources events) {
    this.watch = watch;
    this.events = events;
    platform = node.platform();
    graceNs = node.journal().timing().heartbeat().toNanos() * 3 / 2;
  }

  /** Decides again, on the gateway's thread, and returns the {@link #refusal}. */
  Status check() {
    boolean cutOff = !watch.reachesKafka();
    long nowNs = platform.monotonicNs();
    if (!cutOff || events.allMatchersAreCutOff()) {
      excusedAtNs = nowNs;
    }
    boolean alone = cutOff && (!events.hearsAMatcher() || nowNs - excusedAtNs > graceNs);
    refusal = watch.isDraining() ? DRAINED : alone ? CUT_OFF : Status.OK;
    if (ready == (cutOff || watch.isDraining())) {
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

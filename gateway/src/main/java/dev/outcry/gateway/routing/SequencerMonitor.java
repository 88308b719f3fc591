package dev.outcry.gateway.routing;

import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.ClaimRequest;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.Fitness;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.Ping;
import dev.outcry.runtime.AwakeClock;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Pings every sequencer, and asks another to claim a partition whose leader fails this gateway.
 *
 * <p>A gateway is the judge because it is the one who needs the sequencer: a leader that is dead,
 * frozen, cut from Kafka or only cut from gateways all look alike to it. A mistake costs a claim
 * and a resend. It asks only a sequencer that answers, so its own cut or pause deposes nobody, and
 * it never judges by the matchers' answers, so their trouble deposes nobody either.
 */
public final class SequencerMonitor implements SequencerLinks, SequencerPeer.Observer {
  /** The gateway's thread wakes at least every 100 ms. */
  private static final Duration LONGEST_GAP = Duration.ofMillis(150);

  // Pings are much of an idle gateway's work, so it sends fewer while no order waits on them.
  private static final long IDLE_AFTER_NS = Duration.ofSeconds(1).toNanos();
  private static final long IDLE_PING_NS = Duration.ofSeconds(1).toNanos();

  /** An older report says where a sequencer was, but not that it is alive. */
  private static final long FRESH_REPORT_MS = 3000;

  /** The latest epoch of a partition that is known here, and the first ping since it was. */
  private record Term(long epoch, String address, long firstPing) {}

  private final Platform platform;
  private final SequencerTransport transport;
  private final Consumer<String> fault;
  private final String name;
  private final AwakeClock clock;
  private final long pingNs;
  private final List<Term> terms = new ArrayList<>();

  /** In the order of their addresses, so that all gateways choose the same successor. */
  private final Map<String, SequencerPeer> peers = new TreeMap<>();

  private @Nullable Router router;
  private long nextPing = 1;
  private long pingAtNs;
  private long idleAtNs;
  private boolean busy;
  private boolean changed;

  /** Reports a fault while a partition's leader is alive and cannot be reached or replaced. */
  public SequencerMonitor(NodeContext node, StatusReporter status, SequencerTransport transport) {
    this(node.platform(), node.journal().timing().ping(), status::setFault, transport);
  }

  SequencerMonitor(
      Platform platform, Duration ping, Consumer<String> fault, SequencerTransport transport) {
    this.platform = platform;
    this.transport = transport;
    this.fault = fault;
    name = platform.processName();
    clock = new AwakeClock(platform, LONGEST_GAP);
    pingNs = ping.toNanos();
  }

  @Override
  public void reportTo(Router listener) {
    router = listener;
  }

  @Override
  public void send(String address, AppendRequest request) {
    busy = true;
    peer(address).send(LinkRequest.newBuilder().addAllBatches(request.getBatchesList()).build());
  }

  @Override
  public void epochBegan(int partition, Epoch epoch) {
    while (terms.size() <= partition) {
      terms.add(new Term(-1, "", 0));
    }
    learn(partition, epoch);
  }

  private void learn(int partition, Epoch epoch) {
    if (!epoch.getAddress().isEmpty() && epoch.getNumber() > terms.get(partition).epoch) {
      terms.set(partition, new Term(epoch.getNumber(), epoch.getAddress(), nextPing));
      pingAtNs = 0;
    }
  }

  @Override
  public void nodeSeen(NodeStatus report) {
    if (report.getRole() == NodeRole.NODE_ROLE_SEQUENCER
        && !report.getAddress().isEmpty()
        && report.getSilentMs() < FRESH_REPORT_MS) {
      peer(report.getAddress()).reported(clock.nowNs());
    }
  }

  private SequencerPeer peer(String address) {
    return peers.computeIfAbsent(
        address, a -> new SequencerPeer(a, transport, clock, pingNs, this));
  }

  @Override
  public void changed() {
    changed = true;
  }

  @Override
  public void lost(String address, boolean open) {
    if (router != null && open) {
      router.resendTo(address);
    } else if (router != null) {
      router.linkBroke(address);
    }
  }

  @Override
  public void step() {
    long nowNs = clock.nowNs();
    for (SequencerPeer peer : peers.values()) {
      peer.checkSilence(nowNs);
    }
    if (busy) {
      busy = false;
      pingAtNs = nowNs < idleAtNs ? pingAtNs : 0;
      idleAtNs = nowNs + IDLE_AFTER_NS;
    }
    if (changed || nowNs >= pingAtNs) {
      changed = false;
      review(nowNs);
    }
    if (nowNs >= pingAtNs) {
      ping(nowNs);
    }
  }

  private void review(long nowNs) {
    Map<SequencerPeer, List<ClaimRequest>> claims = new HashMap<>();
    String problem = "";
    for (int p = 0; p < terms.size(); p++) {
      for (SequencerPeer peer : peers.values()) {
        learn(p, peer.state(p).getEpoch());
      }
      Term term = terms.get(p);
      SequencerPeer leader = term.address.isEmpty() ? null : peer(term.address);
      Fitness held =
          leader == null ? Fitness.FITNESS_UNABLE : leader.asLeader(p, term.epoch, term.firstPing);
      SequencerPeer successor = successor(p, held);
      if (successor != null) {
        busy = true;
        claims
            .computeIfAbsent(successor, s -> new ArrayList<>())
            .add(ClaimRequest.newBuilder().setPartition(p).setEpoch(term.epoch).build());
      }
      if (leader != null && held == Fitness.FITNESS_UNABLE && leader.contact.isCutOff(nowNs)) {
        problem = "it cannot reach the sequencer at " + leader.address;
      }
    }
    fault.accept(problem);
    for (SequencerPeer peer : peers.values()) {
      List<ClaimRequest> wanted = claims.getOrDefault(peer, List.of());
      if (peer.request(wanted) && !wanted.isEmpty()) {
        pingAtNs = 0;
      }
    }
  }

  /** Returns the sequencer to ask for a partition, or null if there is no need or no better one. */
  private @Nullable SequencerPeer successor(int partition, Fitness held) {
    if (held.getNumber() > Fitness.FITNESS_LEAVING_VALUE) {
      return null;
    }
    List<SequencerPeer> better =
        peers.values().stream()
            .filter(peer -> peer.state(partition).getFitnessValue() > held.getNumber())
            .toList();
    if (better.isEmpty() || better.stream().anyMatch(peer -> peer.state(partition).getClaiming())) {
      return null;
    }
    int top = better.stream().mapToInt(p -> p.state(partition).getFitnessValue()).max().orElse(0);
    List<SequencerPeer> best =
        better.stream().filter(peer -> peer.state(partition).getFitnessValue() == top).toList();
    return best.get(partition % best.size());
  }

  private void ping(long nowNs) {
    List<SequencerPeer> gone = peers.values().stream().filter(p -> isGone(p, nowNs)).toList();
    gone.forEach(SequencerPeer::close);
    peers.values().removeAll(gone);
    long intervalNs = nowNs < idleAtNs ? pingNs : Math.max(pingNs, IDLE_PING_NS);
    pingAtNs = nowNs + intervalNs;
    Ping ping =
        Ping.newBuilder()
            .setNumber(nextPing++)
            .setGateway(name)
            .setIntervalNs(intervalNs)
            .setTimeNs(platform.wallClockNs())
            .build();
    peers.values().forEach(peer -> peer.ping(ping, nowNs));
  }

  private boolean isGone(SequencerPeer peer, long nowNs) {
    return !peer.contact.isHeard(nowNs)
        && !peer.contact.isReporting(nowNs)
        && terms.stream().noneMatch(term -> term.address.equals(peer.address));
  }

  @Override
  public void close() {
    peers.values().forEach(SequencerPeer::close);
  }
}

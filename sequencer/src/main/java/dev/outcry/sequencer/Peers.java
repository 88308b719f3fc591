package dev.outcry.sequencer;

import dev.outcry.journal.ownership.PeerContact;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.log.v1.Ping;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** What a sequencer knows of the other nodes: which gateways reach it, and who could succeed it. */
final class Peers {
  /** A node that runs reports at least this often. */
  private static final long REPORT_MS = 3000;

  private static final class Gateway {
    final PeerContact contact;

    /** It has stepped aside, so nobody need make room for it. */
    boolean faulty;

    Gateway(PeerContact contact) {
      this.contact = contact;
    }
  }

  private final String address;
  private final long pingNs;
  private final Map<String, Gateway> gateways = new TreeMap<>();

  /** Gateways learn of a sequencer from its reports, so none can be expected before the first. */
  private boolean announced;

  private long successorUntilNs;

  Peers(String address, long pingNs) {
    this.address = address;
    this.pingNs = pingNs;
  }

  void pinged(Ping ping, long nowNs) {
    if (!ping.getUnanswered()) {
      gateway(ping.getGateway(), nowNs).contact.heard(nowNs, ping.getIntervalNs());
    }
  }

  void reported(NodeStatus report, long nowNs) {
    if (!announced) {
      gateways.values().forEach(gateway -> gateway.contact.excuse(nowNs));
    }
    boolean fresh = report.getSilentMs() < REPORT_MS;
    if (report.getRole() == NodeRole.NODE_ROLE_SEQUENCER && fresh) {
      if (report.getAddress().equals(address)) {
        announced |= report.getSilentMs() < REPORT_MS / 10;
      } else if (report.getReady()) {
        successorUntilNs = nowNs + TimeUnit.MILLISECONDS.toNanos(REPORT_MS);
      }
    } else if (report.getRole() == NodeRole.NODE_ROLE_GATEWAY) {
      if (ClusterWatch.isGone(report)) {
        gateways.remove(report.getName());
      } else if (fresh && sendsPings(report)) {
        Gateway gateway = gateway(report.getName(), nowNs);
        gateway.faulty = !report.getFault().isEmpty();
        gateway.contact.reported(nowNs);
      }
    }
  }

  /** Gateways began to ping in the release in which they began to report their heap. */
  private static boolean sendsPings(NodeStatus gateway) {
    return gateway.getHeapBytes() > 0;
  }

  private Gateway gateway(String name, long nowNs) {
    gateways.values().removeIf(g -> !g.contact.isHeard(nowNs) && !g.contact.isReporting(nowNs));
    return gateways.computeIfAbsent(name, n -> new Gateway(new PeerContact(nowNs, pingNs)));
  }

  /** Returns whether every gateway that has lately been serving clients is heard. */
  boolean allGatewaysReach(long nowNs) {
    return announced
        && gateways.values().stream()
            .allMatch(g -> g.faulty || g.contact.isHeard(nowNs) || !g.contact.isReporting(nowNs));
  }

  /** Returns the name of a gateway that is certainly alive and serving, and is not heard. */
  Optional<String> cutOffGateway(long nowNs) {
    return gateways.entrySet().stream()
        .filter(named -> !named.getValue().faulty && named.getValue().contact.isCutOff(nowNs))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /**
   * Returns false if a claim for this gateway would only strand another. When no sequencer is
   * reached by all, this ends the fight: a gateway that has stepped aside yields to one that has
   * not, and of two that have, the later name yields.
   */
  boolean mayRequestClaims(String name, long nowNs) {
    return !gateway(name, nowNs).faulty
        || gateways.entrySet().stream()
            .filter(other -> other.getValue().contact.isCutOff(nowNs))
            .allMatch(other -> other.getValue().faulty && other.getKey().compareTo(name) >= 0);
  }

  boolean hasGateway(long nowNs) {
    return gateways.values().stream()
        .anyMatch(g -> g.contact.isHeard(nowNs) || g.contact.isReporting(nowNs));
  }

  boolean hasSuccessor(long nowNs) {
    return nowNs < successorUntilNs;
  }
}

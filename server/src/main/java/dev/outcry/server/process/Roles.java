package dev.outcry.server.process;

import dev.outcry.client.OutcryClient;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.link.LinkSettings;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.sequencer.SequencerSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the node of each role on one journal, and hands it to the process's services. */
public record Roles(Services services, KafkaJournal journal) {
  public MatcherNode startMatcher(@Nullable LinkSettings link, RetentionPolicy retention) {
    if (link == null) {
      return services.addNode("matcher", MatcherNode.start(journal, retention));
    }
    Ports.Listener<MatcherNode> start = port -> MatcherNode.start(journal, link, retention);
    return services.addNode(
        "matcher", Ports.listen(link.host(), link.port(), "--link-port", start));
  }

  public RecorderNode startRecorder(DatabaseSettings database, HistoryRetention retention) {
    return services.addNode(RecorderNode.ROLE, RecorderNode.start(journal, database, retention));
  }

  public SequencerNode startSequencer(SequencerSettings settings) {
    Ports.Listener<SequencerNode> start = port -> SequencerNode.start(journal, settings);
    return services.addNode(
        "sequencer", Ports.listen(settings.host(), settings.port(), "--port", start));
  }

  /** Starts a gateway, and lists the assets and instruments through it. */
  public GatewayNode startGateway(GatewaySettings settings, InstrumentListing listing)
      throws InterruptedException {
    Ports.Listener<GatewayNode> start = port -> GatewayNode.start(journal, settings);
    GatewayNode gateway =
        services.addNode(
            "gateway", Ports.listen(settings.host(), settings.port(), "--port", start));
    services.await("the gateway to read Kafka", gateway::isReady);
    if (!listing.isEmpty()) {
      awaitTrading(gateway);
      try (OutcryClient operator = connectAsOperator(gateway)) {
        listing.apply(operator);
      }
    }
    return gateway;
  }

  void awaitTrading(GatewayNode gateway) throws InterruptedException {
    services.await("every partition to have a sequencer and a matcher", gateway::isTrading);
  }

  /** Connects to this process's own gateway as an operator, whatever its keys and TLS. */
  public static OutcryClient connectAsOperator(GatewayNode gateway) {
    return localClient(gateway).apiKey(gateway.ownKey().reveal()).connect();
  }

  /** Prepares a client of this process's own gateway, with no key. */
  public static OutcryClient.Builder localClient(GatewayNode gateway) {
    int port = Ports.listen(Ports.LOOPBACK, 0, "--port", free -> gateway.openLocalPort());
    return OutcryClient.builder().gateways(List.of(Ports.join(Ports.LOOPBACK, port)));
  }
}

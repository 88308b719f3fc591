package dev.outcry.server.process;

import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.link.LinkSettings;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.sequencer.SequencerSettings;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.broker.BrokerSettings;
import dev.outcry.server.http.HttpPort;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A whole exchange in one process: a node of each role, an HTTP port, and usually the broker. */
public record StandaloneExchange(
    GatewayNode gateway,
    String grpcAddress,
    String kafkaAddress,
    HttpPort http,
    BooleanSupplier ready) {

  private static final Logger LOG = LoggerFactory.getLogger(StandaloneExchange.class);

  /**
   * The defaults when the broker is in this process. There is one matching thread, so more
   * partitions would only cost more writes, and no other node could take over from a silent one.
   */
  public static final JournalSettings EMBEDDED_JOURNAL =
      new JournalSettings("", Map.of(), 1, false, GroupTiming.ALONE);

  /**
   * What to start. The embedded broker and the matcher use the sequencer's host, since any gateway
   * that can reach one of them may need to reach the others too. The HTTP port uses the gateway's
   * host.
   *
   * @param data the embedded broker's folder, or null to use the Kafka that {@code journal} names
   * @param gateway if it has a history database, a recorder writes that too
   * @param kafkaPort null for the default port, or for a free one if that is taken
   * @param httpPort as {@code kafkaPort}
   * @param insecure whether to listen beyond loopback even without API keys or TLS
   */
  public record Config(
      @Nullable Path data,
      JournalSettings journal,
      SequencerSettings sequencer,
      GatewaySettings gateway,
      HistoryRetention historyRetention,
      RetentionPolicy logRetention,
      InstrumentListing listing,
      @Nullable Integer kafkaPort,
      @Nullable Integer httpPort,
      boolean insecure) {}

  /**
   * Returns once the exchange takes orders. The parts start from the broker up to the gateway, so
   * that they stop in the order in which commands flow through them.
   */
  public static StandaloneExchange start(Services services, Config config)
      throws InterruptedException {
    var guard = new ListenGuard(config.gateway().host(), config.insecure());
    guard.checkGateway(config.gateway().toClients());
    Path data = config.data();
    if (data != null) {
      guard.forHost(config.sequencer().host()).checkBroker();
    } else {
      guard.forHost(config.sequencer().host()).checkSequencer(config.sequencer().toGateways());
    }
    // Health checks are served from the first moment, but beyond loopback only once there are keys.
    HttpPort earlyHttp = guard.needsProtection() ? null : services.add(openHttp(config));
    String kafka =
        data == null
            ? config.journal().bootstrap()
            : services.add(startBroker(data, config)).address();
    KafkaJournal journal = services.add(KafkaJournal.open(config.journal().withBootstrap(kafka)));
    guard.checkKeys(journal);
    if (data != null) {
      // After a crash, the broker still counts this process's former nodes as members.
      journal.evictAll(MatcherNode.ROLE);
      journal.evictAll(SequencerNode.ROLE);
      journal.evictAll(RecorderNode.ROLE);
    }
    HttpPort http = earlyHttp != null ? earlyHttp : services.add(openHttp(config));

    var roles = new Roles(services, journal);
    startRecorder(services, journal, config);
    SequencerSettings port = config.sequencer();
    var link = new LinkSettings(port.host(), 0, port.advertisedHost(), port.toGateways());
    MatcherNode matcher = roles.startMatcher(link, config.logRetention());
    // A halted partition would never trade, so it fails the start. After that, the others go on.
    CompletableFuture<JournalException> haltedAtStart = matcher.halted();
    services.failOn(haltedAtStart);
    SequencerNode sequencer = roles.startSequencer(config.sequencer());
    GatewayNode gateway =
        roles.startGateway(
            config.gateway().beside(Set.of(sequencer.address(), matcher.address())),
            config.listing());
    roles.awaitTrading(gateway);
    haltedAtStart.cancel(false);
    return new StandaloneExchange(
        gateway,
        Ports.localAddress(guard.host(), gateway.port()),
        kafka,
        http,
        services.whileRunning(() -> gateway.isReady() && sequencer.isReady() && matcher.isReady()));
  }

  /**
   * The recorder starts before anything can prune the log. Neither the start nor the readiness
   * check waits for it, and its failure leaves the trading alone.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  private static void startRecorder(Services services, KafkaJournal journal, Config config) {
    DatabaseSettings database = config.gateway().history();
    if (database != null) {
      RecorderNode recorder =
          services.add(RecorderNode.start(journal, database, config.historyRetention()));
      recorder
          .stopped()
          .exceptionallyAsync(
              cause -> {
                LOG.error("The recorder has stopped until a restart: {}", cause.toString());
                // It gives up its partitions, and leaves the cluster's status.
                recorder.close();
                return null;
              });
    }
  }

  /** Returns the database that an exchange keeps in its data folder, unless it is given another. */
  public static DatabaseSettings historyIn(Path dataFolder) {
    return DatabaseSettings.sqlite(dataFolder.resolve("history.db"));
  }

  /** Lets the readiness check pass. Call it once the rest of the process has started too. */
  public void reportReady() {
    http.readyWhen(ready);
  }

  private static HttpPort openHttp(Config config) {
    String host = config.gateway().host();
    return Ports.listenOrFallBack(
        host, config.httpPort(), Ports.HTTP, "--http-port", port -> HttpPort.open(host, port));
  }

  private static Broker startBroker(Path data, Config config) {
    String host = config.sequencer().host();
    String advertised = config.sequencer().advertisedHost();
    boolean fsync = config.journal().fsync();
    Ports.Listener<Broker> start =
        port ->
            Broker.start(
                new BrokerSettings(data, host, port, advertised, 1, List.of(), fsync, Map.of()));
    return Ports.listenOrFallBack(host, config.kafkaPort(), Ports.KAFKA, "--kafka-port", start);
  }
}

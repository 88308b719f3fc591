package dev.outcry.cli.server;

import com.google.common.base.Suppliers;
import dev.outcry.cli.Failure;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Roles;
import dev.outcry.server.process.Services;
import dev.outcry.server.process.StandaloneExchange;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "start", description = "Run a whole exchange in one process, Kafka included.")
public class StartCommand extends ServerCommand {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder for Kafka's logs and the history. Created if missing.")
  private @Nullable Path data;

  @Mixin private GatewayOptions gateway;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The HTTP port. Default: " + Ports.HTTP + ", or a free one.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The broker's port. Default: " + Ports.KAFKA + ", or a free one.")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--kafka-host",
      paramLabel = "HOST",
      converter = Addresses.Host.class,
      description = "The broker's address, which --host does not change. Default: loopback.")
  private String kafkaHost = Ports.LOOPBACK;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = Addresses.Remote.class,
      description = "Use this Kafka cluster, and no embedded broker.")
  private @Nullable String externalKafka;

  @Mixin private JournalOptions journal;
  @Mixin private SequencerOptions sequencer;
  @Mixin private ClusterTlsOptions clusterTls;
  @Mixin private PageOptions page;
  @Mixin private HistoryOptions history;
  @Mixin private HistoryRetentionOptions historyRetention;
  @Mixin private LogRetentionOptions logRetention;

  @Override
  void start(Services services) throws InterruptedException {
    announce(startExchange(services));
  }

  /** Returns the broker's folder when neither --data nor --kafka is given. */
  Path defaultData(Services services) {
    throw Failure.usage("give --data DIR for the exchange's data, or --kafka HOST:PORT");
  }

  HistoryRetention defaultHistoryRetention() {
    return HistoryRetention.FOR_EVER;
  }

  /** Returns the default for the embedded broker. Another cluster is never pruned unasked. */
  RetentionPolicy defaultLogRetention() {
    return RetentionPolicy.KEEP_ALL;
  }

  final StandaloneExchange startExchange(Services services) throws InterruptedException {
    StandaloneExchange exchange = StandaloneExchange.start(services, config(services));
    if (guard().needsProtection()) {
      String reason = "this port has no TLS to protect your key: serve the page with outcry web";
      exchange.http().refuseOthers(reason);
    } else {
      // The first visitor makes the connection.
      page.serve(
          exchange.http(),
          host,
          Suppliers.memoize(() -> services.add(Roles.localClient(exchange.gateway()).connect())));
    }
    return exchange;
  }

  final void announce(StandaloneExchange exchange) {
    exchange.reportReady();
    announce(
        "grpc=%s http=%s kafka=%s"
            .formatted(exchange.grpcAddress(), exchange.http().address(), exchange.kafkaAddress()));
  }

  private StandaloneExchange.Config config(Services services) {
    InstrumentListing listing = gateway.readInstruments();
    JournalSettings kafka =
        journal.applyTo(
            externalKafka == null
                ? StandaloneExchange.EMBEDDED_JOURNAL
                : JournalSettings.of(externalKafka));
    ClusterTlsOptions.Credentials links = clusterTls.load();
    GatewaySettings api = gateway.settings(host, links);
    Path folder = externalKafka == null && data == null ? defaultData(services) : data;
    return new StandaloneExchange.Config(
        externalKafka == null ? folder : null,
        kafka,
        sequencer.settings(externalKafka == null ? kafkaHost : host, 0, links),
        api.withHistory(history.load(externalKafka == null ? folder : null)),
        historyRetention.orElse(defaultHistoryRetention()),
        logRetention.orElse(
            externalKafka == null ? defaultLogRetention() : RetentionPolicy.KEEP_ALL),
        listing,
        kafkaPort,
        httpPort,
        guard().insecure());
  }
}

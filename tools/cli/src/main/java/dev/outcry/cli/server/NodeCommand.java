package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.HistoryException;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.matcher.link.LinkSettings;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.server.process.ListenGuard;
import dev.outcry.server.process.Ports;
import dev.outcry.server.process.Roles;
import dev.outcry.server.process.Services;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that run one node, which joins an exchange through Kafka. */
public abstract class NodeCommand extends RoleCommand {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = Addresses.Remote.class,
      description = "Kafka's brokers, with commas between. Default: ${DEFAULT-VALUE}.")
  private String kafka = Ports.LOOPBACK + ":" + Ports.KAFKA;

  @Mixin private JournalOptions journal;

  NodeCommand() {}

  @Override
  void check(ListenGuard guard) {
    if (guard.needsProtection()) {
      try (KafkaJournal opened = openJournal()) {
        guard.checkKeys(opened);
      }
    }
  }

  final Roles join(Services services) {
    return new Roles(services, services.add(openJournal()));
  }

  private KafkaJournal openJournal() {
    return KafkaJournal.open(journal.applyTo(JournalSettings.of(kafka)));
  }

  @Command(name = "sequencer", description = "Run one sequencer, which numbers and logs commands.")
  public static final class RunSequencer extends NodeCommand {
    @Option(
        names = "--port",
        paramLabel = "PORT",
        converter = Addresses.Port.class,
        description = "The port for gateways, which learn it from Kafka. Default: a free one.")
    private int port;

    @Mixin private SequencerOptions options;
    @Mixin private ClusterTlsOptions clusterTls;

    @Override
    void check(ListenGuard guard) {
      guard.checkSequencer(clusterTls.load().sequencer());
      super.check(guard);
    }

    @Override
    StartedRole startRole(Services services) throws InterruptedException {
      SequencerNode node =
          join(services).startSequencer(options.settings(host, port, clusterTls.load()));
      services.await("the sequencer to join its group", node::isReady);
      return new StartedRole("sequencer=" + node.address(), node::isReady);
    }
  }

  @Command(
      name = "matcher",
      description = "Run one matcher, which keeps books and publishes feeds.")
  public static final class RunMatcher extends NodeCommand {
    private static final Logger LOG = LoggerFactory.getLogger(RunMatcher.class);

    // It is not --port, since a deployment may set OUTCRY_PORT for every role on a host.
    @Option(
        names = "--link-port",
        paramLabel = "PORT",
        converter = Addresses.Port.class,
        description =
            "The port where gateways get events, which they learn from Kafka. Default: a free one.")
    private int port;

    @Mixin private AdvertisedHostOption advertisedHost;
    @Mixin private ClusterTlsOptions clusterTls;
    @Mixin private LogRetentionOptions retention;

    @Override
    StartedRole startRole(Services services) throws InterruptedException {
      MatcherNode node =
          join(services).startMatcher(link(), retention.orElse(RetentionPolicy.KEEP_ALL));
      services.await("the matcher to restore its books", node::isReady);
      return new StartedRole("", node::isReady);
    }

    private @Nullable LinkSettings link() {
      ServerCredentials toGateways = clusterTls.load().sequencer();
      Optional<String> advertised = advertisedHost.find(host);
      boolean exposed = guard().needsProtection() && !(toGateways instanceof TlsServerCredentials);
      if (exposed || advertised.isEmpty()) {
        LOG.warn(
            "With no {}, this matcher opens no port, and gateways read its events from Kafka, which is slower",
            exposed ? "--cluster-cert" : "--advertised-host");
        return null;
      }
      return new LinkSettings(host, port, advertised.get(), toGateways);
    }
  }

  @Command(name = "recorder", description = "Run one recorder, which writes the history database.")
  public static final class RunRecorder extends NodeCommand {
    @Mixin private HistoryOptions history;
    @Mixin private HistoryRetentionOptions retention;

    @Override
    StartedRole startRole(Services services) throws InterruptedException {
      DatabaseSettings database = history.load(null);
      if (database == null) {
        throw Failure.usage("give --history JDBC_URL for the database to write");
      }
      RecorderNode node =
          join(services).startRecorder(database, retention.orElse(HistoryRetention.FOR_EVER));
      CompletableFuture<HistoryException> refused = node.refused();
      services.await("the recorder to reach " + database, () -> node.isReady() || refused.isDone());
      if (!node.isReady() && refused.isDone()) {
        throw Failure.failed(String.valueOf(refused.join().getMessage()));
      }
      return new StartedRole("", node::isReady);
    }
  }

  @Command(name = "gateway", description = "Run one gateway, which serves the gRPC API.")
  public static final class RunGateway extends NodeCommand {
    @Mixin private GatewayOptions options;
    @Mixin private HistoryOptions history;
    @Mixin private ClusterTlsOptions clusterTls;

    @Override
    void check(ListenGuard guard) {
      guard.checkGateway(options.settings(host, clusterTls.load()).toClients());
      super.check(guard);
    }

    @Override
    StartedRole startRole(Services services) throws InterruptedException {
      InstrumentListing listing = options.readInstruments();
      GatewaySettings settings =
          options.settings(host, clusterTls.load()).withHistory(history.load(null));
      GatewayNode node = join(services).startGateway(settings, listing);
      return new StartedRole("grpc=" + Ports.localAddress(host, node.port()), node::isReady);
    }
  }
}

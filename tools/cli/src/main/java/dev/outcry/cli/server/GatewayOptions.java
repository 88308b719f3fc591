package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.cli.instruments.InstrumentsFile;
import dev.outcry.cli.trade.InstrumentSheet;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.gateway.GatewayNode;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import io.grpc.TlsServerCredentials;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a gateway, alone or inside a whole exchange. */
final class GatewayOptions {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayOptions.class);

  static final String TRADING = "every partition to have a sequencer and a matcher";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The port of the gRPC API. Default: " + Addresses.GRPC_PORT + ".")
  private int port = Addresses.GRPC_PORT;

  @Option(
      names = "--instruments",
      paramLabel = "FILE",
      description = "A YAML or JSON file of instruments to list, or to bring up to date.")
  private @Nullable Path instrumentsFile;

  @Mixin private TlsOptions tls;
  @Mixin private ClientLimitOptions limits;

  GatewaySettings settings(String host, ClusterTlsOptions.Credentials cluster) {
    return new GatewaySettings(host, port, tls.load(), cluster.gateway(), limits.check(), "");
  }

  static boolean hasTls(GatewaySettings settings) {
    return settings.toClients() instanceof TlsServerCredentials;
  }

  List<Instrument> readInstruments() {
    return instrumentsFile == null ? List.of() : InstrumentsFile.read(instrumentsFile);
  }

  /** Starts a gateway, and lists the instruments through it. */
  GatewayNode start(
      Services services,
      KafkaJournal journal,
      GatewaySettings settings,
      List<Instrument> instruments)
      throws InterruptedException {

    GatewayNode gateway =
        services.addNode(
            "gateway",
            Addresses.listen(
                settings.host(), port, "--port", unused -> GatewayNode.start(journal, settings)));
    services.await("the gateway to read Kafka", gateway::isReady);
    if (!instruments.isEmpty()) {
      services.await(TRADING, gateway::isTrading);
      try (OutcryClient client = connect(gateway)) {
        instruments.forEach(instrument -> list(client, instrument));
      }
    }
    return gateway;
  }

  /** A file outlives an operator's decision to delist, so it does not undo one. */
  private void list(OutcryClient client, Instrument instrument) {
    String symbol = instrument.getSymbol();
    try {
      InstrumentStatus listed = client.putInstrumentIfNew(instrument);
      if (listed.getDelisted()) {
        LOG.warn(
            "{} stays delisted, though it is in {}. To open it again: outcry list {}",
            symbol,
            instrumentsFile,
            symbol);
        return;
      }
      // The same terms are sent again outside UTC, since the zone's rules may have changed.
      if (!listed.getInstrument().equals(instrument) || !instrument.getTimeZone().equals("UTC")) {
        client.putInstrument(instrument);
      }
      InstrumentSheet.largestOrder(instrument)
          .ifPresent(largest -> LOG.warn("The largest order in {} is {}", symbol, largest));
    } catch (OutcryException e) {
      throw Failure.failed(instrumentsFile + ": cannot list " + symbol + ": " + e.getMessage());
    }
  }

  static String address(GatewayNode gateway, String host) {
    return Addresses.join(Addresses.local(host), gateway.port());
  }

  /** An operator's client of this process's own gateway, whatever its keys and TLS. */
  static OutcryClient connect(GatewayNode gateway) {
    return localClient(gateway).apiKey(gateway.ownKey().reveal()).connect();
  }

  /** Starts a client of this process's own gateway, with no key. */
  static OutcryClient.Builder localClient(GatewayNode gateway) {
    int local =
        Addresses.listen(Addresses.LOOPBACK, 0, "--port", unused -> gateway.openLocalPort());
    return OutcryClient.builder().gateways(List.of(Addresses.join(Addresses.LOOPBACK, local)));
  }
}

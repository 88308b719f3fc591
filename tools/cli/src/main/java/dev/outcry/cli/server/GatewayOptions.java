package dev.outcry.cli.server;

import dev.outcry.cli.instruments.InstrumentsFile;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.server.process.InstrumentListing;
import dev.outcry.server.process.Ports;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a gateway, alone or inside a whole exchange. */
final class GatewayOptions {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Addresses.Port.class,
      description = "The port of the gRPC API. Default: " + Ports.GRPC + ".")
  private int port = Ports.GRPC;

  @Option(
      names = "--instruments",
      paramLabel = "FILE",
      description =
          "A YAML or JSON file of assets and instruments to list, or to bring up to date.")
  private @Nullable Path instrumentsFile;

  @Option(
      names = "--memory-budget",
      paramLabel = "SIZE",
      converter = LogRetentionOptions.Size.class,
      description =
          "Refuse new orders once all books take this much of a matcher's heap, such as 2GB."
              + " Default: what fits the smallest matcher.")
  private long memoryBudgetBytes;

  @Mixin private TlsOptions tls;
  @Mixin private ClientLimitOptions limits;

  GatewaySettings settings(String host, ClusterTlsOptions.Credentials cluster) {
    return new GatewaySettings(
        host,
        port,
        tls.load(),
        cluster.gateway(),
        limits.toLimits(),
        Set.of(),
        null,
        memoryBudgetBytes);
  }

  InstrumentListing readInstruments() {
    return InstrumentsFile.readIfGiven(instrumentsFile);
  }
}

package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.gateway.access.ClientLimits;
import picocli.CommandLine.Option;

/** What a gateway allows its clients. */
final class ClientLimitOptions {
  private static final String DEFAULT = " Default: ${DEFAULT-VALUE}.";

  @Option(
      names = "--max-streams",
      paramLabel = "N",
      description = "Order streams and subscriptions of all clients." + DEFAULT)
  private int streams = ClientLimits.DEFAULTS.streams();

  @Option(
      names = "--key-streams",
      paramLabel = "N",
      description = "Order streams of one API key." + DEFAULT)
  private int orderStreams = ClientLimits.DEFAULTS.orderStreamsPerKey();

  @Option(
      names = "--key-subscriptions",
      paramLabel = "N",
      description = "Subscriptions of one API key." + DEFAULT)
  private int subscriptions = ClientLimits.DEFAULTS.subscriptionsPerKey();

  @Option(
      names = "--key-call-rate",
      paramLabel = "N",
      description = "Calls a second by one API key." + DEFAULT)
  private int callsPerSecond = ClientLimits.DEFAULTS.callsPerSecond();

  @Option(
      names = "--key-request-rate",
      paramLabel = "N",
      description = "Requests a second on one API key's order streams." + DEFAULT)
  private int requestsPerSecond = ClientLimits.DEFAULTS.requestsPerSecond();

  ClientLimits toLimits() {
    return new ClientLimits(
        positive("--max-streams", streams),
        positive("--key-streams", orderStreams),
        positive("--key-subscriptions", subscriptions),
        positive("--key-call-rate", callsPerSecond),
        positive("--key-request-rate", requestsPerSecond));
  }

  private static int positive(String flag, int value) {
    Failure.require(value >= 1, flag + " must be at least 1, not " + value);
    return value;
  }
}

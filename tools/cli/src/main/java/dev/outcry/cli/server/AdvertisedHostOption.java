package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.server.process.Ports;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The name that a broker, sequencer or matcher tells its clients to connect to. */
final class AdvertisedHostOption {
  @Option(
      names = "--advertised-host",
      paramLabel = "HOST",
      description = "The name by which other machines reach this one, if not its address.")
  private @Nullable String chosen;

  String orElse(String listeningHost) {
    return find(listeningHost)
        .orElseThrow(
            () -> Failure.usage("this machine's name has no address: give --advertised-host"));
  }

  Optional<String> find(String listeningHost) {
    if (chosen != null || !Ports.isWildcard(listeningHost)) {
      return Optional.of(chosen != null ? chosen : listeningHost);
    }
    try {
      return Optional.of(InetAddress.getLocalHost().getHostAddress());
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }
}

package dev.outcry.tests.cluster;

import dev.outcry.client.OutcryClient;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A server's addresses, each HOST:PORT, as its ready line gave them. */
public interface Endpoints {
  /** Generous, since it is only reached when a test has failed. */
  Duration PATIENCE = Duration.ofSeconds(120);

  /** Waits for the server's ready line. */
  String readyLine();

  default String grpc() {
    return address("grpc");
  }

  default String kafka() {
    return address("kafka");
  }

  default String http() {
    return address("http");
  }

  /** A new client, for the caller to close. */
  default OutcryClient connect() {
    return OutcryClient.builder().gateways(List.of(grpc())).timeout(PATIENCE).connect();
  }

  private String address(String name) {
    String line = readyLine();
    return Arrays.stream(line.split(" "))
        .filter(word -> word.startsWith(name + "="))
        .map(word -> word.substring(name.length() + 1))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + name + " address in: " + line));
  }

  /** Finds a whole ready line in what has been printed so far. */
  static Optional<String> readyLineIn(String output) {
    String wholeLines = output.substring(0, output.lastIndexOf('\n') + 1);
    return wholeLines.lines().filter(line -> line.startsWith("ready")).findFirst();
  }
}

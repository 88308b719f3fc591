package dev.outcry.tests.cluster;

import java.util.List;

/**
 * Where one server runs.
 *
 * @param name what other servers call it
 * @param clientAddress where the test's clients reach it
 * @param ports those on which it serves other hosts, the main one first
 * @param prefix the words that run a command there
 */
public record Host(
    String name,
    String clientAddress,
    List<Integer> ports,
    List<String> prefix,
    List<String> jvmOptions) {
  static final String LOOPBACK = "127.0.0.1";

  /** This machine, with nothing between its servers. */
  static Host loopback(List<Integer> ports) {
    return new Host(LOOPBACK, LOOPBACK, ports, List.of(), List.of());
  }

  /** The same, for a server with health checks. */
  public static Host monitored(List<Integer> ports) {
    return new Host(LOOPBACK, LOOPBACK, ports, List.of("env", "OUTCRY_HTTP_PORT=0"), List.of());
  }

  public int port() {
    return ports.get(0);
  }
}

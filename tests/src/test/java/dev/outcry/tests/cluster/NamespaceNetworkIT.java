package dev.outcry.tests.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Keeps the drills' network in working order. */
class NamespaceNetworkIT {
  private static final int PORT = 7000;

  /** Tells each caller which address it has called from. */
  static final class Mirror {
    private Mirror() {}

    public static void main(String[] arguments) throws IOException {
      try (var listener = new ServerSocket(PORT)) {
        while (true) {
          try (Socket caller = listener.accept()) {
            caller
                .getOutputStream()
                .write(caller.getInetAddress().getHostAddress().getBytes(UTF_8));
          }
        }
      }
    }
  }

  @Test
  void linksAreCutSlowedAndHealedAndNothingIsLeft() throws IOException {
    Optional<String> obstacle = NamespaceNetwork.obstacle();
    if (System.getenv("OUTCRY_REQUIRE_NAMESPACES") == null) {
      assumeTrue(obstacle.isEmpty(), "skipped, since namespaces need root: " + obstacle.orElse(""));
    }
    var network = new NamespaceNetwork();
    Process mirror;
    try (network) {
      Host caller = network.addHost(List.of());
      Host server = network.addHost(List.of(PORT));
      List<String> command = new ArrayList<>(server.prefix());
      command.addAll(
          Run.words(
              Path.of(System.getProperty("java.home"), "bin", "java"),
              "-cp",
              System.getProperty("java.class.path"),
              Mirror.class.getName()));
      mirror = new ProcessBuilder(command).start();
      awaitAnswer(caller, server, caller.name());

      network.drop(List.of(server), List.of(caller));
      assertThat(call(caller, server)).isEmpty();
      network.heal();

      network.slow(List.of(caller), List.of(server), Duration.ofMillis(10));
      awaitAnswer(caller, server, network.client().name());
      network.heal();
      awaitAnswer(caller, server, caller.name());
    }

    assertThat(mirror.onExit()).succeedsWithin(Endpoints.PATIENCE);
    assertThat(Shell.run("ip netns list; ip link show")).doesNotContain(network.name);
  }

  private static void awaitAnswer(Host caller, Host server, String answer) {
    await().atMost(Endpoints.PATIENCE).until(() -> call(caller, server), answer::equals);
  }

  private static String call(Host caller, Host server) {
    return Shell.run(
        "%s timeout 0.5 bash -c 'cat </dev/tcp/%s/%s' 2>/dev/null || :"
            .formatted(String.join(" ", caller.prefix()), server.name(), PORT));
  }
}

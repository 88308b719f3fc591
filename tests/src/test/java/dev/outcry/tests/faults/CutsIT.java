package dev.outcry.tests.faults;

import static dev.outcry.sequencer.SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.ProxyNetwork;
import dev.outcry.tests.cluster.Server;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Two of each role and one broker, as real processes whose links are cut. */
class CutsIT {
  @Test
  void aNodeThatIsCutOffStepsAsideAndComesBack(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) {
    assumeTrue(ProxyNetwork.isPossible(), "skipped, since loopback has only one address");
    try (var network = new ProxyNetwork(folder)) {
      var cluster = new Cluster(folder, Server::commandLine, Cluster.QUICK_START, network::addHost);
      List<Server> broker = List.of(cluster.startBroker());
      try (var exchange = new Exchange(cluster, broker, 2, DEFAULT_SNAPSHOT_INTERVAL);
          var trial = Trial.withoutMoney(exchange, 100)) {
        var cases = new CutCases(exchange, network, trial, Duration.ZERO, (name, time, goal) -> {});

        cases.gatewaysFromSequencer();
        cases.gatewayFromKafka();
        cases.ownerFromKafka(Role.MATCHER);
        cases.ownerFromKafka(Role.SEQUENCER);
        cases.gatewaysFromMatchers();

        assertThat(trial.judge().trades()).isPositive();
      }
    }
  }
}

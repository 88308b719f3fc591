package dev.outcry.tests.trade;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class DrainIT {
  private Server exchange;

  @Test
  void aProcessIsDrainedOnlyWhileOthersCanTakeEachOfItsRoles(@TempDir Path folder) {
    try (Cluster cluster = new Cluster(folder)) {
      exchange = cluster.startExchange("--partitions", 2, "--history", "none");
      Server matcher = cluster.startMatcher();
      Server sequencer = cluster.startSequencer();
      Server gateway = cluster.startGateway();
      cluster.awaitReady();
      run("list AAA").lines();
      String whole = nameOf(exchange);

      assertThat(run("drain nobody").errorLine(1)).contains("no node is named");
      assertThat(run("drain " + nameOf(matcher)).lines())
          .singleElement()
          .asString()
          .endsWith("safe to stop");
      assertThat(run("drain " + whole).errorLine(1))
          .contains("the matcher " + whole + " is the last");
      run("drain --undo " + nameOf(matcher)).lines();

      run("drain " + whole).lines();

      List<String> status = run("status").lines();
      assertThat(status).filteredOn(line -> line.contains(" draining ")).hasSize(3);
      String owners = " *\\d +%s +%s .*".formatted(nameOf(sequencer), nameOf(matcher));
      assertThat(status).filteredOn(line -> line.matches(owners)).hasSize(2);
      String both = exchange.grpc() + "," + gateway.grpc();
      assertThat(
              Run.outcryWith(Map.of("OUTCRY_SERVER", both), "buy", "AAA", 1, "--price", 5).status())
          .isZero();
    }
  }

  private String nameOf(Server node) {
    Pattern name = Pattern.compile("\\S+/" + node.pid() + "\\b");
    return await()
        .atMost(PATIENCE)
        .until(() -> name.matcher(run("status").out()), Matcher::find)
        .group();
  }

  private Run run(String command) {
    return Run.outcryWith(Map.of("OUTCRY_SERVER", exchange.grpc()), (Object[]) command.split(" "));
  }
}

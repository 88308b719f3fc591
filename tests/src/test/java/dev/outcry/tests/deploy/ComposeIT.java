package dev.outcry.tests.deploy;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.deploy.ComposeFile.Service;
import dev.outcry.tests.deploy.Programs.Program;
import dev.outcry.tests.history.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The compose cluster as local processes, from the archive that the image is made of. */
class ComposeIT {
  private final Map<String, Program> running = new HashMap<>();
  private final Set<Service> healthy = new HashSet<>();
  private final Path folder;
  private final Programs programs;
  private final ComposeFile compose;
  @AutoClose private @Nullable PostgresServer postgres;

  ComposeIT(@TempDir Path folder) {
    this.folder = folder;
    programs = new Programs(folder);
    compose = new ComposeFile(folder.resolve("volumes"));
  }

  @AfterEach
  void down() {
    programs.close();
  }

  @Test
  void publishesPortsOnLoopbackOnly() {
    assertThat(compose.services())
        .flatMap(Service::ports)
        .isNotEmpty()
        .allMatch(port -> port.startsWith("127.0.0.1:"));
  }

  @Test
  void setsOnlyVariablesThatTheCommandsRead() {
    for (Service service : compose.services().stream().filter(Service::isOutcry).toList()) {
      String help = Run.outcry(service.command().get(0), "--help").out();
      assertThat(service.environment().keySet())
          .filteredOn(variable -> variable.startsWith("OUTCRY_"))
          .map(variable -> "--" + variable.substring(7).replace('_', '-'))
          .allSatisfy(flag -> assertThat(help).containsIgnoringCase(flag));
    }
  }

  /** On loopback, where the other test runs them, they would start without it. */
  @Test
  void letsEachNodeListenBeyondLoopbackWithoutKeys() {
    assertThat(compose.services())
        .map(Service::environment)
        .filteredOn(variables -> variables.containsKey("OUTCRY_HOST"))
        .hasSize(9)
        .allSatisfy(variables -> assertThat(variables).containsEntry("OUTCRY_INSECURE", "true"));
  }

  @Test
  void makesUpTheDatabasesPasswordOnceForEachNewVolume() throws IOException {
    Service kept = compose.service("postgres-1");
    Service fresh = new ComposeFile(folder.resolve("others")).service("postgres-1");

    assertThat(ImagePostgres.password(kept, programs, folder))
        .hasSize(32)
        .isEqualTo(ImagePostgres.password(kept, programs, folder))
        .isNotEqualTo(ImagePostgres.password(fresh, programs, folder));
  }

  @Test
  void comesUpHealthyServesTheDashboardAndTradesThroughTheLossOfEachRole() throws Exception {
    assumeTrue(Programs.onPath("curl").isPresent(), "the health checks need curl");
    up();
    running.get("traders").readyLine();
    awaitHealthy(compose.service("web-1"));
    String kafka = compose.service("kafka-1").published();
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", kafka))) {
      var log = admin.describeTopics(List.of("outcry.commands")).allTopicNames().get();
      assertThat(log.get("outcry.commands").partitions())
          .allSatisfy(partition -> assertThat(partition.replicas()).hasSize(3));
    }
    var gateways =
        List.of(compose.service("gateway-1").published(), compose.service("gateway-2").published());
    try (var client = OutcryClient.builder().gateways(gateways).timeout(PATIENCE).connect()) {
      Market market = client.market("ACME");
      buy(client, market);
      Run.outcry("cancel", "ACME", 1, "--server", gateways.get(0));
      await().atMost(PATIENCE).untilAsserted(this::everyQueriedMetricIsServed);

      for (String name : List.of("matcher-1", "sequencer-1", "gateway-1", "recorder-1")) {
        running.remove(name).kill();
        assertThat(passesHealthCheck(compose.service(name))).isFalse();
      }

      long tradeId = buy(client, market);

      assertThat(client.history().fills("visitor", "", HistoryRange.ALL))
          .hasSize(2)
          .last()
          .returns(tradeId, fill -> fill.getFill().getTradeId());
      Object[] feed = {"feed", "trades", "--kafka", kafka, "--from-beginning", "--until-end"};
      await("a later trade of the simulated traders")
          .atMost(PATIENCE)
          .until(() -> Run.outcry(feed).out().contains("\nACME," + (tradeId + 1) + ","));
    }
  }

  private void up() throws IOException, SQLException {
    Path postgresPrograms = TestDatabase.serverPrograms();
    List<Service> brokers = compose.services().stream().filter(Service::isKafka).toList();
    List<Object> arguments = new ArrayList<>(List.of("-Xmx1g", ImageBrokers.class.getName()));
    arguments.add(brokers.get(0).environment().get("CLUSTER_ID"));
    for (Service broker : brokers) {
      arguments.add(ImageBrokers.configure(broker.environment(), folder.resolve(broker.name())));
    }
    Program kafka = programs.java(arguments.toArray());
    brokers.forEach(broker -> running.put(broker.name(), kafka));

    upDatabase(compose.service("postgres-1"), postgresPrograms);
    Path outcry = programs.unpackDistribution().resolve("bin/outcry");
    for (Service service : compose.services().stream().filter(Service::isOutcry).toList()) {
      service.dependencies().forEach(this::awaitHealthy);
      List<Object> command = new ArrayList<>(List.of(outcry));
      command.addAll(service.command());
      running.put(service.name(), programs.start(service.environment(), command));
    }
  }

  private void upDatabase(Service service, Path postgresPrograms) throws IOException, SQLException {
    postgres = TestDatabase.startServer();
    int port =
        ImagePostgres.setUp(postgres, service, ImagePostgres.password(service, programs, folder));
    compose.bind(service.name() + ":5432", port);
    List<String> check = new ArrayList<>(service.healthCheck());
    // Only some of the programs may have links on the PATH.
    Path server = postgresPrograms.resolve("postgres").toRealPath();
    check.set(0, server.resolveSibling(check.get(0)).toString());
    programs.start(Map.of("PGPORT", String.valueOf(port)), check).awaitExit().lines();
    healthy.add(service);
  }

  private void awaitHealthy(Service service) {
    if (healthy.add(service)) {
      await(service.name() + " healthy")
          .atMost(PATIENCE)
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(500))
          .failFast(() -> running.values().forEach(Program::assertAlive))
          .until(() -> passesHealthCheck(service));
    }
  }

  private boolean passesHealthCheck(Service service) {
    return programs.start(Map.of(), service.healthCheck()).awaitExit().status() == 0;
  }

  /** Buys one from the simulated traders, and returns the trade's id. */
  private static long buy(OutcryClient client, Market market) {
    return await()
        .atMost(PATIENCE)
        .until(
            () -> client.account("visitor").submit(market.buy("1").atMarket()),
            result -> result.getFillsCount() > 0)
        .getFills(0)
        .getTradeId();
  }

  private void everyQueriedMetricIsServed() {
    List<String> targets = find("\"([\\w-]+:\\d+)\"", deployed("prometheus.yml"));
    assertThat(targets).hasSize(8);
    List<Object> scrape =
        new ArrayList<>(List.of("curl", "-fsS", "--fail-early", "--noproxy", "*"));
    targets.forEach(target -> scrape.add("http://" + compose.local(target) + "/metrics"));
    String served = String.join("\n", programs.start(Map.of(), scrape).awaitExit().lines());

    List<String> queries = find("\"expr\": \"(.*)\",", deployed("grafana/dashboards/outcry.json"));
    List<String> metrics = find("\\b([a-z]+_\\w+)\\b(?!\\()", String.join("\n", queries));
    assertThat(metrics).isNotEmpty().isSubsetOf(find("(?m)^(\\w+)", served));
  }

  private static String deployed(String file) {
    return Programs.read(Programs.ROOT.resolve("deploy").resolve(file));
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}

package dev.outcry.tests.server;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MonitoringIT {
  private final SharedExchange exchange = SharedExchange.get();

  @Test
  void statusNamesEachRoleAndEachPartitionsOwners() {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              List<String> lines = outcry("status").lines();
              assertThat(lines)
                  .filteredOn(
                      line ->
                          line.matches("(gateway|sequencer|matcher|recorder) +\\S+ +ready +\\d+"))
                  .hasSize(4);
              assertThat(lines)
                  .filteredOn(line -> line.matches("\\S+/\\d+ +\\d +\\d+ *"))
                  .as("the recorder's partitions, with their lag and no fault")
                  .hasSize(8);
              assertThat(lines)
                  .filteredOn(line -> line.matches(" *\\d +\\S+/\\d+ +\\S+/\\d+ +\\d+ +\\d+ +- +-"))
                  .hasSize(8);
            });
  }

  @Test
  void metricsCountTradesAndRejectionsAndTheManualListsThem() throws IOException {
    String symbol = SharedExchange.unique("METER");
    outcry("list", symbol, "--tick", "1", "--lot", "1").lines();
    String unknownOrder = "outcry_gateway_rejections_total{reason=\"unknown_order\"}";
    double rejected = metric(unknownOrder);
    String linked = "outcry_gateway_events_bytes_total{source=\"matcher\"}";
    double linkedBytes = metric(linked);
    double trades = metric("outcry_matcher_trades_total");

    outcry("sell", symbol, 5, "--price", 10).lines();
    outcry("buy", symbol, 5, "--price", 10).lines();
    outcry("cancel", symbol, 12345);

    assertThat(metric(linked)).isGreaterThan(linkedBytes);
    assertThat(metric(unknownOrder)).isEqualTo(rejected + 1);
    assertThat(metric("outcry_matcher_trades_total")).isGreaterThanOrEqualTo(trades + 1);
    await()
        .atMost(PATIENCE)
        .until(() -> metric("outcry_partition_owner{partition=\"0\",role=\"matcher\"}") == 1);
    String manual =
        Files.readString(
            Path.of(System.getProperty("outcry.root"), "docs/reference/monitoring.md"));
    assertThat(names("# TYPE (outcry_\\w+)(?<!_max) ", page()))
        .isSubsetOf(names("\\| `(outcry_\\w+)` \\|", manual))
        .containsAll(names("\\| `(outcry_\\w+)` \\|(?!.*otherwise absent)", manual));
  }

  private static List<String> names(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private double metric(String series) throws IOException {
    return page()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .sum();
  }

  private String page() throws IOException {
    try (InputStream in =
        URI.create("http://" + exchange.http() + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private Run outcry(Object... arguments) {
    return Run.outcryWith(Map.of("OUTCRY_SERVER", exchange.grpc()), arguments);
  }
}

package dev.outcry.tests.server;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static dev.outcry.v1.Side.SIDE_BUY;
import static dev.outcry.v1.Side.SIDE_SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(180)
class KafkaConfigIT {
  @TempDir private Path folder;

  @Test
  void anExchangeTradesWithAllOfKafkasDefaultsAndAnotherProgramsNames() throws IOException {
    Map<String, String> settings = new TreeMap<>();
    Stream.of(AdminClientConfig.configDef(), ConsumerConfig.configDef(), ProducerConfig.configDef())
        .flatMap(definition -> definition.configKeys().values().stream())
        .filter(key -> key.hasDefault() && key.defaultValue != null)
        .forEach(key -> settings.put(key.name, text(key)));
    assertThat(settings).containsEntry("request.timeout.ms", "30000");
    settings.putAll(
        Map.of(
            "group.id", "other",
            "group.instance.id", "other",
            "group.protocol", "consumer",
            "group.remote.assignor", "uniform",
            "transactional.id", "other",
            "retries", "0",
            "max.request.size", "10"));
    Path file = folder.resolve("kafka.properties");
    Files.write(file, settings.entrySet().stream().map(Object::toString).toList());
    Map<String, String> flags =
        Map.of(
            "OUTCRY_KAFKA_CONFIG", file.toString(),
            "OUTCRY_PORT", "0",
            "OUTCRY_KAFKA_PORT", "0",
            "OUTCRY_HTTP_PORT", "0");

    try (var exchange =
            new InProcess(
                flags,
                "start",
                "--data",
                folder.resolve("data"),
                "--instruments",
                Orders.instrumentsFile(folder));
        var orders = new Orders(exchange.connect())) {
      orders.place(1, SIDE_SELL, 10, 101);
      assertThat(orders.place(2, SIDE_BUY, 4, 102)).containsExactly("4@101");
      Object[] feed = {
        "feed", "trades", "--kafka", exchange.kafka(), "--from-beginning", "--until-end"
      };
      await().atMost(PATIENCE).until(() -> Run.outcryWith(flags, feed).lines().size() == 2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"request.timeout.ms", "compression.type", "max.poll.records"})
  void aValueThatKafkaWouldRefuseIsNamedAtTheStart(String name) throws IOException {
    Path file = Files.writeString(folder.resolve("kafka.properties"), name + "=soon");

    Run matcher =
        Run.outcry("matcher", "--kafka", SharedExchange.get().kafka(), "--kafka-config", file);

    assertThat(matcher.errorLine(1)).contains(name, "soon");
  }

  private static String text(ConfigDef.ConfigKey key) {
    return key.defaultValue instanceof List<?> list
        ? String.join(",", list.stream().map(KafkaConfigIT::text).toList())
        : text(key.defaultValue);
  }

  private static String text(Object value) {
    return value instanceof Class<?> type ? type.getName() : value.toString();
  }
}

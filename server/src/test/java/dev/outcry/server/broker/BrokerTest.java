package dev.outcry.server.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerTest {
  private static final Duration PATIENCE = Duration.ofSeconds(120);
  private static final String HOST = "127.0.0.1";
  private static final String TOPIC = "notes";

  @TempDir private Path folder;

  @Test
  void threeBrokersKeepServingWhenAPartitionsLeaderLeaves() throws Exception {
    List<Broker> brokers = startThree();
    String kafka = String.join(",", brokers.stream().map(Broker::address).toList());
    Map<String, Object> config = Map.of("bootstrap.servers", kafka);
    try (Admin admin = Admin.create(config);
        var producer =
            new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      await().atMost(PATIENCE).until(() -> admin.describeCluster().nodes().get().size() == 3);
      admin
          .createTopics(List.of(new NewTopic(TOPIC, Optional.of(1), Optional.empty())))
          .all()
          .get();
      producer.send(new ProducerRecord<>(TOPIC, "before")).get();
      var partition = producer.partitionsFor(TOPIC).get(0);
      assertThat(partition.replicas()).hasSize(3);
      var broker = new ConfigResource(ConfigResource.Type.BROKER, "1");
      Config running = admin.describeConfigs(List.of(broker)).all().get().get(broker);
      assertThat(running.get("replica.lag.time.max.ms").value())
          .as("a silent follower holds up writes no longer than a silent leader")
          .isEqualTo(running.get("broker.session.timeout.ms").value());

      brokers.remove(partition.leader().id() - 1).close();
      producer.send(new ProducerRecord<>(TOPIC, "after")).get();

      assertThat(readTwo(config)).containsExactly("before", "after");
    } finally {
      brokers.parallelStream().forEach(Broker::close);
    }
    assertThatThrownBy(() -> Broker.reopen(folder.resolve("node 1")))
        .hasMessageContaining("is one broker of a cluster");
  }

  private List<Broker> startThree() throws Exception {
    List<String> controllers = threeFreeAddresses();
    List<Callable<Broker>> starts = new ArrayList<>();
    for (int id = 1; id <= 3; id++) {
      var settings =
          new BrokerSettings(
              folder.resolve("node " + id), HOST, 0, HOST, id, controllers, false, Map.of());
      starts.add(() -> Broker.start(settings));
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Broker> brokers = new ArrayList<>();
    for (Future<Broker> started : threads.invokeAll(starts)) {
      brokers.add(started.get());
    }
    threads.shutdown();
    return brokers;
  }

  /** Below the range that the system hands out, so that no connection takes one meanwhile. */
  private static List<String> threeFreeAddresses() {
    return IntStream.range(ThreadLocalRandom.current().nextInt(30_000, 32_000), 32_768)
        .filter(BrokerTest::isFree)
        .limit(3)
        .mapToObj(port -> HOST + ":" + port)
        .toList();
  }

  private static boolean isFree(int port) {
    try (var probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return probe.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  private static List<String> readTwo(Map<String, Object> config) {
    List<String> values = new ArrayList<>();
    try (var consumer =
        new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
      consumer.seekToBeginning(List.of());
      await()
          .atMost(PATIENCE)
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
                return values.size() >= 2;
              });
    }
    return values;
  }
}

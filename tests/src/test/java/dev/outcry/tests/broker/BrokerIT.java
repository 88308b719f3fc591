package dev.outcry.tests.broker;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.cli.broker.Broker;
import dev.outcry.cli.broker.BrokerSettings;
import dev.outcry.tests.cluster.Cluster;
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
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerIT {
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

      brokers.remove(partition.leader().id() - 1).close();
      producer.send(new ProducerRecord<>(TOPIC, "after")).get();

      assertThat(readTwo(config)).containsExactly("before", "after");
    } finally {
      brokers.parallelStream().forEach(Broker::close);
    }
  }

  private List<Broker> startThree() throws Exception {
    List<String> controllers = Cluster.freeAddresses(3);
    List<Callable<Broker>> starts = new ArrayList<>();
    for (int id = 1; id <= 3; id++) {
      var settings = BrokerSettings.of(folder.resolve("node " + id), 0).inCluster(id, controllers);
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

package dev.outcry.tests.cluster;

import java.util.Optional;
import org.testcontainers.kafka.KafkaContainer;

/** Kafka in a container, which stands in for the embedded broker under {@code -Pdocker}. */
final class DockerKafka implements AutoCloseable {
  private final KafkaContainer container;

  private DockerKafka(String image) {
    // The container's own settings suit a single broker, and these add quick failover.
    container =
        new KafkaContainer(image)
            .withEnv("KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS", "500")
            .withEnv("KAFKA_ADD_PARTITIONS_TO_TXN_RETRY_BACKOFF_MS", "1")
            .withEnv("KAFKA_AUTO_CREATE_TOPICS_ENABLE", "false");
    container.start();
  }

  /** Starts one, if the build names an image. */
  static Optional<DockerKafka> startIfAsked() {
    return Optional.ofNullable(System.getProperty("outcry.kafka.image")).map(DockerKafka::new);
  }

  String address() {
    return container.getBootstrapServers();
  }

  @Override
  public void close() {
    container.stop();
  }
}

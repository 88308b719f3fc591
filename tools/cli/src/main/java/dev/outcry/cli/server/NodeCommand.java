package dev.outcry.cli.server;

import dev.outcry.journal.kafka.KafkaJournal;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A role that joins an exchange through Kafka. */
abstract class NodeCommand extends RoleCommand {
  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = Addresses.Remote.class,
      description = "Kafka's brokers, with commas between. Default: ${DEFAULT-VALUE}.")
  private String kafka = Addresses.LOOPBACK + ":" + Addresses.KAFKA_PORT;

  @Mixin private JournalOptions journal;

  @Override
  void check(Exposure exposure, String host) {
    if (exposure.guards(host)) {
      try (KafkaJournal log = KafkaJournal.open(journal.check().apply(kafka))) {
        exposure.checkKeys(host, log);
      }
    }
  }

  final KafkaJournal openJournal(Services services) {
    return services.add(KafkaJournal.open(journal.check().apply(kafka)));
  }
}

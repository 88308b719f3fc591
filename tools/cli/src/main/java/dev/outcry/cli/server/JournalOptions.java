package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.cli.feed.KafkaConfigOption;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.kafka.JournalSettings;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a node uses Kafka. */
final class JournalOptions {
  static final String FSYNC = "Write to the disk before acknowledging, to survive a power cut.";

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "How many shards a new exchange gets. Default: "
              + JournalSettings.DEFAULT_PARTITIONS
              + ", or 1 with the broker in this process.")
  private @Nullable Integer partitions;

  @Option(names = "--fsync", description = FSYNC)
  private boolean fsync;

  @Option(
      names = "--session-timeout-ms",
      paramLabel = "MS",
      description =
          "How long a silent node keeps its partitions. Default: 2000, or 10000 with the broker in this process.")
  private @Nullable Integer sessionTimeoutMs;

  @Mixin private KafkaConfigOption clientConfig;

  boolean fsync() {
    return fsync;
  }

  /** Checks the flags now, and gives the settings once Kafka's address is known. */
  Function<String, JournalSettings> check() {
    return check(JournalSettings.DEFAULT_PARTITIONS, GroupTiming.CLUSTER);
  }

  private Function<String, JournalSettings> check(int usualPartitions, GroupTiming usualPace) {
    int shards =
        partitions == null
            ? usualPartitions
            : within("--partitions", partitions, 1, JournalSettings.MAX_PARTITIONS);
    GroupTiming pace =
        sessionTimeoutMs == null
            ? usualPace
            : GroupTiming.ofSession(
                Duration.ofMillis(within("--session-timeout-ms", sessionTimeoutMs, 500, 300_000)));
    Map<String, String> properties = clientConfig.properties();
    return kafka -> new JournalSettings(kafka, properties, shards, fsync, pace);
  }

  /**
   * As {@link #check()}, for a process that holds the broker too. It has one matching thread, so
   * more partitions would only cost the broker more writes, and nothing outlives it to take over.
   */
  Function<String, JournalSettings> checkAlone() {
    return check(1, GroupTiming.ALONE);
  }

  private static int within(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw Failure.usage(flag + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }
}

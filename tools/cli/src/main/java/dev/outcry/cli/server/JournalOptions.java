package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.cli.feed.KafkaConfigOption;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.kafka.JournalSettings;
import java.time.Duration;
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

  /** Returns the defaults, with the flags that were given in place of their values. */
  JournalSettings applyTo(JournalSettings defaults) {
    int count =
        partitions == null
            ? defaults.partitions()
            : within("--partitions", partitions, 1, JournalSettings.MAX_PARTITIONS);
    GroupTiming timing =
        sessionTimeoutMs == null
            ? defaults.timing()
            : GroupTiming.ofSession(
                Duration.ofMillis(within("--session-timeout-ms", sessionTimeoutMs, 500, 300_000)));
    return new JournalSettings(
        defaults.bootstrap(), clientConfig.properties(), count, fsync, timing);
  }

  private static int within(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw Failure.usage(flag + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }
}

package dev.outcry.cli.server;

import dev.outcry.history.write.HistoryRetention;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that let a recorder delete old history. */
final class HistoryRetentionOptions {
  @Option(
      names = "--retain-unfilled-orders",
      paramLabel = "AGE",
      converter = AgeConverter.class,
      description =
          "Delete orders that never traded, and rejected requests, this long after their end,"
              + " such as 30d. Default: never, but 15m in a demo.")
  private @Nullable Duration unfilledOrders;

  @Option(
      names = "--retain-history",
      paramLabel = "AGE",
      converter = AgeConverter.class,
      description =
          "Delete ended orders, changes, fills and ledger entries at this age. Candles stay."
              + " Default: never, but 6h in a demo.")
  private @Nullable Duration everything;

  HistoryRetention orElse(HistoryRetention defaults) {
    return new HistoryRetention(
        unfilledOrders == null ? defaults.unfilledOrders() : unfilledOrders,
        everything == null ? defaults.everything() : everything);
  }
}

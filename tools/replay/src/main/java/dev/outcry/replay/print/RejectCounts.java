package dev.outcry.replay.print;

import dev.outcry.replay.run.ReplayListener;
import dev.outcry.wire.EnumWords;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts a replay's rejected rows by reason. */
public final class RejectCounts implements ReplayListener {
  record Count(long rows, long firstLine) {}

  private final Map<String, Count> byReason = new TreeMap<>();

  @Override
  public void onReject(Reject reject) {
    byReason.merge(
        EnumWords.of(reject.reason()),
        new Count(1, reject.line()),
        (earlier, next) -> new Count(earlier.rows() + 1, earlier.firstLine()));
  }

  /** For output that does not show rejections. Empty if there were none. */
  public Optional<String> sentence() {
    if (byReason.isEmpty()) {
      return Optional.empty();
    }
    String reasons =
        byReason.entrySet().stream()
            .map(
                e ->
                    String.format(
                        Locale.ROOT,
                        "%,d %s (first on line %d)",
                        e.getValue().rows(),
                        e.getKey(),
                        e.getValue().firstLine()))
            .collect(Collectors.joining(", "));
    String rows = total() == 1 ? "row was" : "rows were";
    return Optional.of(String.format(Locale.ROOT, "%,d %s rejected: %s", total(), rows, reasons));
  }

  Map<String, Count> byReason() {
    return byReason;
  }

  long total() {
    return byReason.values().stream().mapToLong(Count::rows).sum();
  }
}

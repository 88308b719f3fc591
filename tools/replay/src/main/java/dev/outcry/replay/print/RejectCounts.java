package dev.outcry.replay.print;

import dev.outcry.replay.run.ReplayListener;
import dev.outcry.wire.EnumWords;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Counts a replay's rejected rows by reason. */
public final class RejectCounts implements ReplayListener {
  record Count(long rows, long firstLine) {
    String describe(String reason) {
      return String.format(Locale.ROOT, "%,d %s (first on line %d)", rows, reason, firstLine);
    }
  }

  private final Map<String, Count> byReason = new TreeMap<>();

  @Override
  public void onReject(Reject reject) {
    byReason.merge(
        EnumWords.of(reject.reason()),
        new Count(1, reject.line()),
        (earlier, next) -> new Count(earlier.rows() + 1, earlier.firstLine()));
  }

  /** A one-line summary, for output that does not list rejections. Empty if there were none. */
  public Optional<String> sentence() {
    if (byReason.isEmpty()) {
      return Optional.empty();
    }
    StringJoiner reasons = new StringJoiner(", ");
    byReason.forEach((reason, count) -> reasons.add(count.describe(reason)));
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

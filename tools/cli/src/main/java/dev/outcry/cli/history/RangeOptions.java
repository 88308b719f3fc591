package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.client.HistoryRange;
import dev.outcry.replay.file.TypedTime;
import dev.outcry.replay.rows.UnreadableInputException;
import java.time.Instant;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a part of the history. */
final class RangeOptions {
  static final String ALLOW_BEHIND =
      "If the recorders are behind, show what they have, with a warning, and do not fail.";

  /** The times from the first up to, but not including, the second. Null means no bound. */
  record Period(@Nullable Instant from, @Nullable Instant to) {}

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "Start here, as in 2027-01-31, '31 Jan 2027 09:30', 2027-01, yesterday or 2h. Default: the beginning.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description =
          "End just before this time, or with the whole of this day, month or year. Default: now.")
  private @Nullable String to;

  @Option(names = "--allow-behind", description = ALLOW_BEHIND)
  private boolean allowBehind;

  /** Reads the flags, in the zone of {@code now}. */
  Period period(ZonedDateTime now) {
    TypedTime.Span first = read("--from", from, now);
    TypedTime.Span last = read("--to", to, now);
    Failure.require(
        first == null
            || last == null
            || !first.start().isAfter(last.start())
            || first.start().isBefore(last.end()),
        "--from " + from + " is after --to " + to);
    return new Period(first == null ? null : first.start(), last == null ? null : last.end());
  }

  HistoryRange range(Period period) {
    HistoryRange range = allowBehind ? HistoryRange.ALL.allowingBehind() : HistoryRange.ALL;
    range = period.from() == null ? range : range.from(period.from());
    return period.to() == null ? range : range.to(period.to());
  }

  private static TypedTime.@Nullable Span read(
      String flag, @Nullable String text, ZonedDateTime now) {
    try {
      return text == null ? null : TypedTime.parse(text, now);
    } catch (UnreadableInputException e) {
      throw Failure.usage(flag + " " + e.getMessage());
    }
  }
}

package dev.outcry.replay.file;

import dev.outcry.replay.file.Dialect.DateOrder;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.wire.Printable;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a time that a person has typed. Beyond a file's spellings, it takes a zone's name at the
 * end, whole months and years, and times relative to now.
 */
public final class TypedTime {
  /**
   * A whole day, week, month or year, which leaves out its end. An instant ends where it starts.
   */
  public record Span(Instant start, Instant end) {}

  private static final Pattern ZONE_AT_END =
      Pattern.compile("(.+?)(?:(?: |(?<=\\d)(?=z$|utc|gmt|\\+))([-+a-z][\\w/+:-]*)| ?\\[(.+)])");
  // As date and git print it: Sat Jan 2 12:00:00 UTC 2027.
  private static final Pattern YEAR_AFTER_CLOCK =
      Pattern.compile("(.*[a-z] \\d\\d?) (\\d\\d?:[\\d:]+(?: [ap]m)?(?: \\S+)?) (\\d{4})( \\S+)?");
  private static final Pattern NAMED_DAY = Pattern.compile("(yesterday|today|tomorrow)(.*)");
  private static final Pattern THIS_OR_LAST = Pattern.compile("(this|last) (week|month|year)");
  private static final Pattern AGO = Pattern.compile("-?(\\d{1,6}) ?([a-z]+)(?: ago)?");
  private static final List<Pattern> MONTHS =
      List.of(
          Pattern.compile("(?<year>\\d{4})[-/ ](?<month>\\d\\d?|[a-z]{3,9})"),
          Pattern.compile("(?<month>\\d\\d?|[a-z]{3,9}),?[-/ ](?<year>\\d{4})"));
  private static final Map<ChronoUnit, String> UNITS =
      Map.of(
          ChronoUnit.SECONDS, "s|secs?|seconds?",
          ChronoUnit.MINUTES, "m|mins?|minutes?",
          ChronoUnit.HOURS, "h|hours?",
          ChronoUnit.DAYS, "d|days?",
          ChronoUnit.WEEKS, "w|weeks?",
          ChronoUnit.MONTHS, "mo|months?",
          ChronoUnit.YEARS, "y|years?");

  private final String typed;
  private final ZonedDateTime now;

  private TypedTime(String typed, ZonedDateTime now) {
    this.typed = typed;
    this.now = now;
  }

  /**
   * Returns what the text names.
   *
   * @param now the present, in the zone of times that name none
   * @throws UnreadableInputException if it is not a time, or could be either of two
   */
  public static Span parse(String typed, ZonedDateTime now) {
    String text = WrittenTime.tidy(typed).strip();
    Matcher late = YEAR_AFTER_CLOCK.matcher(text);
    text = late.matches() ? late.replaceFirst("$1 $3 $2$4") : text;
    Matcher zoned = ZONE_AT_END.matcher(text);
    Optional<ZoneId> zone =
        zoned.matches()
            ? ZoneNames.find(zoned.group(zoned.group(2) != null ? 2 : 3))
            : Optional.empty();
    try {
      return zone.isPresent()
          ? new TypedTime(typed, now.withZoneSameInstant(zone.get())).read(zoned.group(1))
          : new TypedTime(typed, now).read(text);
    } catch (DateTimeException e) {
      throw new UnreadableInputException(
          Printable.quote(typed)
              + " is not a time such as 2027-01-31, 2027-01-31T09:30:00Z, '31 Jan 2027 09:30 Europe/Paris', 2027-01 or yesterday");
    }
  }

  private Span read(String text) {
    if (text.equals("now")) {
      return at(now.toInstant());
    }
    if (text.equals("0")) {
      return at(Instant.EPOCH);
    }
    if (text.matches("(19|2\\d)\\d\\d")) {
      return whole(LocalDate.of(Integer.parseInt(text), 1, 1), Period.ofYears(1));
    }
    for (Pattern form : MONTHS) {
      Matcher month = form.matcher(text);
      if (month.matches()) {
        int year = Integer.parseInt(month.group("year"));
        return whole(
            LocalDate.of(year, WrittenTime.month(month.group("month")), 1), Period.ofMonths(1));
      }
    }
    Matcher period = THIS_OR_LAST.matcher(text);
    if (period.matches()) {
      return current(unit(period.group(2)), period.group(1).equals("last") ? 1 : 0);
    }
    Matcher ago = AGO.matcher(text);
    if (ago.matches()) {
      return at(now.minus(Long.parseLong(ago.group(1)), unit(ago.group(2))).toInstant());
    }
    Matcher day = NAMED_DAY.matcher(text);
    if (day.matches()) {
      int ahead = List.of("yesterday", "today", "tomorrow").indexOf(day.group(1)) - 1;
      return written(now.toLocalDate().plusDays(ahead) + day.group(2));
    }
    return written(text.replaceFirst("^@", "").replaceFirst("^(\\d{8})(\\d{6})$", "$1t$2"));
  }

  private Span written(String text) {
    if (text.matches("\\d\\d[-/.](0?\\d|1[0-2])[-/.]\\d\\d(\\D.*)?")) {
      throw ambiguous("the year may come first or last; write it as in 2027-01-31");
    }
    if (text.matches("\\d{4}-\\d\\d-\\d\\d-\\d\\d(:?\\d\\d)?")) {
      throw ambiguous(
          "it may end with a time of day or an offset; put a space or T before a time, and a space before an offset");
    }
    WrittenTime time = WrittenTime.parse(text, () -> order(text), false);
    if (!time.hasClock()) {
      return whole(time.local().toLocalDate(), Period.ofDays(1));
    }
    Instant instant = time.in(now.getZone());
    if (instant == null) {
      throw ambiguous("the clocks of " + now.getZone() + " change then; add an offset");
    }
    return at(instant);
  }

  private DateOrder order(String text) {
    DateOrder order = WrittenTime.orderShownBy(text);
    if (order == null) {
      throw ambiguous(
          "the day or the month may come first; write it as in 2027-01-31 or '31 Jan 2027'");
    }
    return order;
  }

  /** Returns the present week, month or year, or the one so many before it. */
  private Span current(ChronoUnit unit, int back) {
    LocalDate day = now.toLocalDate().minus(back, unit);
    return switch (unit) {
      case WEEKS -> whole(day.with(DayOfWeek.MONDAY), Period.ofWeeks(1));
      case MONTHS -> whole(day.withDayOfMonth(1), Period.ofMonths(1));
      default -> whole(day.withDayOfYear(1), Period.ofYears(1));
    };
  }

  /** Where the clocks change, a day is not 24 hours long, and may not start at midnight. */
  private Span whole(LocalDate first, Period length) {
    ZoneId zone = now.getZone();
    return new Span(
        first.atStartOfDay(zone).toInstant(), first.plus(length).atStartOfDay(zone).toInstant());
  }

  private static Span at(Instant instant) {
    return new Span(instant, instant);
  }

  private static ChronoUnit unit(String word) {
    return UNITS.entrySet().stream()
        .filter(unit -> word.matches(unit.getValue()))
        .map(Map.Entry::getKey)
        .findAny()
        .orElseThrow(() -> new DateTimeException("not a unit of time"));
  }

  private UnreadableInputException ambiguous(String cause) {
    return new UnreadableInputException(Printable.quote(typed) + " is ambiguous: " + cause);
  }
}

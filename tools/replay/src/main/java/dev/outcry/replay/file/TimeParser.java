package dev.outcry.replay.file;

import dev.outcry.replay.file.Dialect.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file's dates and times as nanoseconds since 1970. */
final class TimeParser {
  private static final String EXPECTED = "a time from 1970 to 2261, such as 2026-03-02T10:00:00Z";
  private static final String CLOCK =
      "(?:(?:t|,? +(?:at )?|[-_])(?<hour>\\d\\d?)(?:[:.]?(?<minute>\\d\\d)"
          + "(?:[:.]?(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9})0*)?)?)?"
          + " ?(?:(?<half>[ap])\\.?m\\.?)?"
          + " ?(?<utc>z|utc|gmt)? ?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:(?<=[z\\d])\\[[\\w/+-]+])?)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String MONTH_NAME = "(?<month>[a-z]{3,9})\\.?";
  private static final List<Pattern> UNAMBIGUOUS_FORMS =
      List.of(
          form("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
          form("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)"),
          form(DAY + "\\.?[- /]?" + MONTH_NAME + ",?[- /]?" + YEAR),
          form(MONTH_NAME + "[- ]" + DAY + ",?[- ]" + YEAR));

  // Read as day first; under the other order the two numbers change places.
  private static final Pattern EITHER_ORDER =
      form("(?<day>\\d\\d?)[-/](?<month>\\d\\d?)[-/]" + YEAR);

  // Dates written with points are day first by custom, unless the user says otherwise.
  private static final Pattern WITH_POINTS = form("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\." + YEAR);
  private static final Pattern UNIX_TIME =
      Pattern.compile("\\d{10}(\\.\\d{1,9}|\\d{3}|\\d{6}|\\d{9})?");
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final int UNIX_SECOND_DIGITS = 10;
  private static final int MONTHS = 12;

  private final FileConvention<DateOrder> order;
  private final ZoneId zone;
  private final boolean statedMonthFirst;

  TimeParser(CsvTable table, Dialect dialect) {
    List<Column> columns = List.of(Column.TIME, Column.EXPIRE_AT);
    order = new FileConvention<>(table, columns, TimeParser::orderShownBy, dialect.dateOrder());
    zone = dialect.zone();
    statedMonthFirst = dialect.dateOrder() == DateOrder.MDY;
  }

  /** Null for an empty cell. */
  @Nullable Long read(CsvRow row, Column column) {
    String text = row.text(column);
    if (text.isEmpty()) {
      return null;
    }
    try {
      if (UNIX_TIME.matcher(text).matches()) {
        String digits = text.replace(".", "");
        int placesShort = UNIX_SECOND_DIGITS + 9 - digits.length();
        return new BigDecimal(digits).movePointRight(placesShort).longValueExact();
      }
      Instant instant = parse(row, column);
      if (instant.isBefore(Instant.EPOCH)) {
        throw row.expected(column, EXPECTED);
      }
      return Instant.EPOCH.until(instant, ChronoUnit.NANOS);
    } catch (DateTimeException | ArithmeticException e) {
      throw row.expected(column, EXPECTED);
    }
  }

  private Instant parse(CsvRow row, Column column) {
    String text = tidy(row.text(column));
    for (Pattern form : UNAMBIGUOUS_FORMS) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return instant(parts, "month", "day", row, column);
      }
    }
    Matcher pointed = WITH_POINTS.matcher(text);
    if (pointed.matches()) {
      return statedMonthFirst
          ? instant(pointed, "day", "month", row, column)
          : instant(pointed, "month", "day", row, column);
    }
    Matcher parts = EITHER_ORDER.matcher(text);
    if (!parts.matches()) {
      throw row.expected(column, EXPECTED);
    }
    return number(parts, "day") == number(parts, "month") || choose(row, column) == DateOrder.DMY
        ? instant(parts, "month", "day", row, column)
        : instant(parts, "day", "month", row, column);
  }

  private DateOrder choose(CsvRow row, Column column) {
    DateOrder used = orderShownBy(row.text(column));
    if (used == null) {
      used = order.find(row);
    }
    if (used == null) {
      throw row.ambiguous(
          column,
          "the day or the month may come first, and no date with a day above 12 settles it; give --date-order dmy or mdy");
    }
    order.require(used, row, column, "order of day and month");
    return used;
  }

  private Instant instant(Matcher parts, String month, String day, CsvRow row, Column column) {
    int year = number(parts, "year") + (parts.group("year").length() == 2 ? 2000 : 0);
    LocalDateTime local =
        LocalDate.of(year, month(parts.group(month)), number(parts, day)).atTime(clock(parts));
    String offset = parts.group("offset");
    if (offset != null) {
      return local.toInstant(ZoneOffset.of(offset.replaceFirst("^(.)(\\d:)", "$10$2")));
    }
    List<ZoneOffset> offsets =
        parts.group("utc") != null
            ? List.of(ZoneOffset.UTC)
            : zone.getRules().getValidOffsets(local);
    if (offsets.size() != 1) {
      throw row.ambiguous(column, "the clocks of " + zone + " change then; add an offset");
    }
    return local.toInstant(offsets.get(0));
  }

  private static LocalTime clock(Matcher parts) {
    int hour = number(parts, "hour");
    String half = parts.group("half");
    if (half != null) {
      if (hour > 12) {
        throw new DateTimeException("not an hour of the 12-hour clock");
      }
      hour = hour % 12 + (half.equals("p") ? 12 : 0);
    }
    String fraction = parts.group("fraction");
    int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    return LocalTime.of(hour, number(parts, "minute"), number(parts, "second"), nanos);
  }

  private static Month month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Month.of(Integer.parseInt(text));
    }
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month;
      }
    }
    throw new DateTimeException("not a month");
  }

  private static @Nullable DateOrder orderShownBy(String text) {
    Matcher parts = EITHER_ORDER.matcher(tidy(text));
    if (!parts.matches()) {
      return null;
    }
    boolean dayFirst = number(parts, "day") > MONTHS;
    boolean daySecond = number(parts, "month") > MONTHS;
    return dayFirst ? DateOrder.DMY : daySecond ? DateOrder.MDY : null;
  }

  private static int number(Matcher parts, String group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static String tidy(String text) {
    return SPACES.matcher(text).replaceAll(" ").toLowerCase(Locale.ROOT);
  }

  private static Pattern form(String date) {
    return Pattern.compile("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?" + date + CLOCK);
  }
}

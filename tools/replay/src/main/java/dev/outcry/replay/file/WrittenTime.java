package dev.outcry.replay.file;

import dev.outcry.replay.file.Dialect.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a date or a time says, in any of the spellings that files and flags share.
 *
 * @param hasClock false for a bare date, whose time is then midnight
 * @param offset null if the text names none
 */
record WrittenTime(LocalDateTime local, boolean hasClock, @Nullable ZoneOffset offset) {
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

  /**
   * Reads a date, with or without a time of day, or a Unix time.
   *
   * @param order is asked about a date such as 02/03/2026
   * @param pointsMonthFirst whether 02.03.2026 is in February
   * @throws DateTimeException if it is none of these
   */
  static WrittenTime parse(String written, Supplier<DateOrder> order, boolean pointsMonthFirst) {
    String text = tidy(written);
    if (UNIX_TIME.matcher(text).matches()) {
      long seconds = Long.parseLong(text.substring(0, UNIX_SECOND_DIGITS));
      int nanos = nanos(text.substring(UNIX_SECOND_DIGITS).replace(".", ""));
      return new WrittenTime(
          LocalDateTime.ofEpochSecond(seconds, nanos, ZoneOffset.UTC), true, ZoneOffset.UTC);
    }
    for (Pattern form : UNAMBIGUOUS_FORMS) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return of(parts, false);
      }
    }
    Matcher pointed = WITH_POINTS.matcher(text);
    if (pointed.matches()) {
      return of(pointed, pointsMonthFirst);
    }
    Matcher parts = EITHER_ORDER.matcher(text);
    if (!parts.matches()) {
      throw new DateTimeException("not a date");
    }
    return of(
        parts, number(parts, "day") != number(parts, "month") && order.get() == DateOrder.MDY);
  }

  /** Returns the instant, or null if it has no offset and the zone's clocks skip or repeat it. */
  @Nullable Instant in(ZoneId zone) {
    List<ZoneOffset> offsets =
        offset != null ? List.of(offset) : zone.getRules().getValidOffsets(local);
    return offsets.size() == 1 ? local.toInstant(offsets.get(0)) : null;
  }

  private static WrittenTime of(Matcher parts, boolean swapped) {
    int year = number(parts, "year") + (parts.group("year").length() == 2 ? 2000 : 0);
    Month month = month(parts.group(swapped ? "day" : "month"));
    LocalDate date = LocalDate.of(year, month, number(parts, swapped ? "month" : "day"));
    return new WrittenTime(date.atTime(clock(parts)), parts.group("hour") != null, offset(parts));
  }

  private static @Nullable ZoneOffset offset(Matcher parts) {
    String offset = parts.group("offset");
    if (offset != null) {
      return parseOffset(offset);
    }
    return parts.group("utc") != null ? ZoneOffset.UTC : null;
  }

  /** Unlike {@link ZoneOffset#of}, also reads +5:30. */
  static ZoneOffset parseOffset(String text) {
    return ZoneOffset.of(text.replaceFirst("^(.)(\\d:)", "$10$2"));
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
    int nanos = fraction == null ? 0 : nanos(fraction);
    return LocalTime.of(hour, number(parts, "minute"), number(parts, "second"), nanos);
  }

  private static int nanos(String fraction) {
    return Integer.parseInt((fraction + "000000000").substring(0, 9));
  }

  static Month month(String text) {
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

  /** Returns the order of day and month, if a number above 12 shows it. */
  static @Nullable DateOrder orderShownBy(String text) {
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

  static String tidy(String text) {
    return SPACES.matcher(text).replaceAll(" ").toLowerCase(Locale.ROOT);
  }

  private static Pattern form(String date) {
    return Pattern.compile("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?" + date + CLOCK);
  }
}

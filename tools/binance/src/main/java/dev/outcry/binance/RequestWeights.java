package dev.outcry.binance;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps REST requests inside Binance's limits. Each request has a weight, and Binance adds up those
 * of a whole IP address over intervals that start on its clock, such as each minute.
 */
final class RequestWeights {
  /** The rest is left for other programs at this IP address, whose requests count too. */
  private static final int USABLE_PERCENT = 80;

  private static final Pattern USED_HEADER =
      Pattern.compile("(?i)x-mbx-used-weight-([1-9]\\d{0,5})([smhd])");

  private record Usage(long endMs, long weight) {}

  private final Map<Duration, Usage> used = new HashMap<>();

  /** Binance's published limit, until its exchange info gives the current ones. */
  private Map<Duration, Long> limits = Map.of(Duration.ofMinutes(1), 6_000L);

  private long clockOffsetMs;

  /** An interval as Binance writes it: a count, and a unit such as MINUTE or its first letter. */
  static Duration interval(int count, String unit) {
    return switch (unit.toUpperCase(Locale.ROOT).charAt(0)) {
      case 'S' -> Duration.ofSeconds(count);
      case 'M' -> Duration.ofMinutes(count);
      case 'H' -> Duration.ofHours(count);
      default -> Duration.ofDays(count);
    };
  }

  void setLimits(Map<Duration, Long> weightByInterval) {
    if (!weightByInterval.isEmpty()) {
      limits = weightByInterval;
    }
  }

  /** How long a request of this weight must wait. The first of an interval never does. */
  Duration delay(int weight, long nowMs) {
    long waitMs = 0;
    for (var limit : limits.entrySet()) {
      Usage usage = usage(limit.getKey(), nowMs);
      if (usage.weight() > 0 && usage.weight() + weight > limit.getValue() * USABLE_PERCENT / 100) {
        waitMs = Math.max(waitMs, usage.endMs() - nowMs - clockOffsetMs);
      }
    }
    return Duration.ofMillis(waitMs);
  }

  /** Counts a request as it is sent, since one that fails may weigh as much. */
  void add(int weight, long nowMs) {
    for (Duration interval : limits.keySet()) {
      Usage usage = usage(interval, nowMs);
      used.put(interval, new Usage(usage.endMs(), usage.weight() + weight));
    }
  }

  /** Takes Binance's own clock and counts from an answer. */
  void update(HttpHeaders headers, long nowMs) {
    headers.firstValue("Date").ifPresent(date -> setClock(date, nowMs));
    for (String name : headers.map().keySet()) {
      Matcher header = USED_HEADER.matcher(name);
      String count = headers.firstValue(name).orElse("");
      if (header.matches() && count.matches("\\d{1,9}")) {
        Duration interval = interval(Integer.parseInt(header.group(1)), header.group(2));
        used.put(interval, new Usage(endOf(interval, nowMs), Long.parseLong(count)));
      }
    }
  }

  // The header drops the fraction of a second, so an interval never seems to end too soon.
  private void setClock(String date, long nowMs) {
    try {
      var theirs = ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME);
      clockOffsetMs = theirs.toInstant().toEpochMilli() - nowMs;
    } catch (DateTimeParseException unreadable) {
      clockOffsetMs = 0;
    }
  }

  private Usage usage(Duration interval, long nowMs) {
    long endMs = endOf(interval, nowMs);
    Usage known = used.get(interval);
    return known != null && known.endMs() == endMs ? known : new Usage(endMs, 0);
  }

  private long endOf(Duration interval, long nowMs) {
    return ((nowMs + clockOffsetMs) / interval.toMillis() + 1) * interval.toMillis();
  }
}

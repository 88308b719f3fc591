package dev.outcry.replay.strategy;

import dev.outcry.v1.Side;
import dev.outcry.wire.Printable;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The settings that the user gave a strategy. Read them all in the constructor: one that is left
 * unread is reported as a mistake. A bad value throws an IllegalArgumentException that names it.
 */
public final class Parameters {
  private static final Pattern SPAN =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?)(ns|us|ms|s|m|h)");
  private static final Map<String, Long> UNIT_NS =
      Map.of(
          "ns", 1L,
          "us", 1_000L,
          "ms", 1_000_000L,
          "s", 1_000_000_000L,
          "m", 60_000_000_000L,
          "h", 3_600_000_000_000L);
  private static final Duration LONGEST = Duration.ofDays(365);
  private static final String SPAN_FORM = "a span of up to a year, such as 250us, 1.5ms, 30s or 5m";

  private final Map<String, String> given;
  private final Map<String, String> used = new LinkedHashMap<>();

  public Parameters(Map<String, String> given) {
    this.given = new TreeMap<>(given);
  }

  /** Reads a span of time such as 250us, or 0. */
  public static Duration parseDuration(String text) {
    Matcher parts = SPAN.matcher(text.equals("0") ? "0s" : text);
    if (parts.matches()) {
      long unitNs = UNIT_NS.getOrDefault(parts.group(2), 0L);
      BigDecimal ns = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unitNs));
      if (ns.stripTrailingZeros().scale() <= 0
          && ns.compareTo(BigDecimal.valueOf(LONGEST.toNanos())) <= 0) {
        return Duration.ofNanos(ns.longValueExact());
      }
    }
    throw new IllegalArgumentException(
        "expected " + SPAN_FORM + ", found " + Printable.quote(text));
  }

  public String text(String name, String fallback) {
    String text = given.getOrDefault(name, fallback);
    used.put(name, text);
    return text;
  }

  public BigDecimal decimal(String name, String fallback) {
    return new BigDecimal(matching(name, fallback, "-?\\d{1,30}(\\.\\d{1,30})?", "a decimal"));
  }

  public int whole(String name, int fallback) {
    return Integer.parseInt(matching(name, "" + fallback, "-?\\d{1,9}", "a whole number"));
  }

  public Side side(String name, String fallback) {
    String side = matching(name, fallback, "(?i)buy|sell", "buy or sell");
    return side.equalsIgnoreCase("buy") ? Side.SIDE_BUY : Side.SIDE_SELL;
  }

  public Duration duration(String name, String fallback) {
    try {
      return parseDuration(text(name, fallback));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("parameter " + name + ": " + e.getMessage(), e);
    }
  }

  /** Each setting that has been read, with its value or its fallback. */
  public Map<String, String> used() {
    return Collections.unmodifiableMap(used);
  }

  private String matching(String name, String fallback, String form, String expected) {
    String text = text(name, fallback);
    if (!text.matches(form)) {
      throw new IllegalArgumentException(
          "parameter %s: expected %s, found %s".formatted(name, expected, Printable.quote(text)));
    }
    return text;
  }
}

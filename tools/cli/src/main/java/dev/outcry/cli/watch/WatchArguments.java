package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.cli.trade.Arguments;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/** Reads the values that only these commands take. */
final class WatchArguments {
  private WatchArguments() {}

  static final class Levels implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int levels = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
      Arguments.require(
          levels >= 1 && levels <= BinanceFeed.MAX_LEVELS,
          text,
          "a number of levels from 1 to " + BinanceFeed.MAX_LEVELS);
      return levels;
    }
  }

  static final class Refresh implements ITypeConverter<Duration> {
    private static final Pattern SPAN = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,3})?)(ms|s|m|h)");
    private static final Map<String, Integer> UNIT_MS =
        Map.of("ms", 1, "s", 1000, "m", 60_000, "h", 3_600_000);
    private static final long MIN_MS = 10;
    private static final long MAX_MS = 3_600_000;

    @Override
    public Duration convert(String text) {
      Matcher span = SPAN.matcher(text);
      long ms =
          span.matches()
              ? new BigDecimal(span.group(1))
                  .multiply(BigDecimal.valueOf(UNIT_MS.getOrDefault(span.group(2), 0)))
                  .longValue()
              : 0;
      Arguments.require(
          ms >= MIN_MS && ms <= MAX_MS,
          text,
          "a time from 10ms to 1h with its unit, such as 250ms or 2s");
      return Duration.ofMillis(ms);
    }
  }
}

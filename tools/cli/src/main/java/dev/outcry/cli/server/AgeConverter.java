package dev.outcry.cli.server;

import dev.outcry.cli.trade.Arguments;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/** Reads how long to keep something, such as 90m, 36h or 7d. */
final class AgeConverter implements ITypeConverter<Duration> {
  private static final Pattern AGE = Pattern.compile("([0-9]{1,6}) ?([a-z]+)");

  @Override
  public Duration convert(String text) {
    Matcher parts = AGE.matcher(text.strip());
    Duration unit =
        switch (parts.matches() ? parts.group(2) : "") {
          case "s", "sec", "second", "seconds" -> Duration.ofSeconds(1);
          case "m", "min", "minute", "minutes" -> Duration.ofMinutes(1);
          case "h", "hour", "hours" -> Duration.ofHours(1);
          case "d", "day", "days" -> Duration.ofDays(1);
          case "w", "week", "weeks" -> Duration.ofDays(7);
          default -> Duration.ZERO;
        };
    Arguments.require(
        !unit.isZero() && Long.parseLong(parts.group(1)) > 0,
        text,
        "an age: give a positive number and s, m, h, d or w, such as 7d");
    return unit.multipliedBy(Long.parseLong(parts.group(1)));
  }
}

package dev.outcry.cli.server;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.matcher.node.RetentionPolicy;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags that let a matcher delete the old part of the log. */
final class LogRetentionOptions {
  private static final int DEMO_MEGABYTES = 100;

  static final RetentionPolicy OF_DEMO =
      new RetentionPolicy(Optional.empty(), OptionalLong.of(DEMO_MEGABYTES * 1_000_000L));

  @Option(
      names = "--retain-log",
      paramLabel = "AGE",
      converter = AgeConverter.class,
      description =
          "Delete Kafka's commands, events, snapshots and feeds at this age, such as 36h or 7d."
              + " Default: never.")
  private @Nullable Duration age;

  @Option(
      names = "--retain-log-size",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "Delete the oldest of them once one copy of the commands and events passes this size,"
              + " such as 50GB. Partitions get equal shares. Default: no limit, but "
              + DEMO_MEGABYTES
              + "MB in a demo.")
  private @Nullable Long bytes;

  /**
   * Either flag replaces the whole default, so that no limit that was not asked for comes first.
   */
  RetentionPolicy orElse(RetentionPolicy defaults) {
    return age == null && bytes == null
        ? defaults
        : new RetentionPolicy(
            Optional.ofNullable(age),
            bytes == null ? OptionalLong.empty() : OptionalLong.of(bytes));
  }

  /**
   * Reads a size such as 500MB, 1.5TB or 2GiB. A bare number is refused: its unit would be a guess.
   */
  static final class Size implements ITypeConverter<Long> {
    private static final Pattern SIZE =
        Pattern.compile("([0-9]{1,6}(?:\\.[0-9]{1,3})?) ?([kmgt])(i?)b?");

    @Override
    public Long convert(String text) {
      Matcher parts = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
      Arguments.require(
          parts.matches() && new BigDecimal(parts.group(1)).signum() > 0,
          text,
          "a size: give a positive number and kB, MB, GB or TB, such as 50GB");
      BigDecimal unit =
          BigDecimal.valueOf(parts.group(3).isEmpty() ? 1000 : 1024)
              .pow("kmgt".indexOf(parts.group(2)) + 1);
      return new BigDecimal(parts.group(1)).multiply(unit).longValue();
    }
  }
}

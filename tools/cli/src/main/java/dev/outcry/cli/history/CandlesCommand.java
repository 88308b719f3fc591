package dev.outcry.cli.history;

import dev.outcry.cli.trade.Arguments;
import dev.outcry.client.HistoryList;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.v1.Candle;
import dev.outcry.v1.CandleUnit;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "candles",
    description = "List the open, high, low, close and volume of each interval that had a trade.")
final class CandlesCommand extends HistoryListCommand {
  record Interval(int count, CandleUnit unit) {}

  @Parameters(
      index = "0",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument, such as ACME.")
  private String symbol = "";

  @Option(
      names = "--interval",
      paramLabel = "LENGTH",
      defaultValue = "1m",
      converter = IntervalName.class,
      description =
          "Such as 1m, 15m, 1h, 1d, 1w or 1mo. Intervals are cut in UTC. Default: ${DEFAULT-VALUE}.")
  private Interval interval;

  @Override
  void list(OutcryClient client, HistoryRange range) {
    HistoryList<Candle> candles =
        client.history().candles(symbol, interval.count(), interval.unit(), range);
    Units units = client.market(symbol).units();
    TimeFormat times = times();
    print(
        candles,
        "candles in " + symbol,
        "start,open,high,low,close,volume,trades",
        candle ->
            List.of(
                times.cell(candle.getStartNs()),
                units.price(candle.getOpen()),
                units.price(candle.getHigh()),
                units.price(candle.getLow()),
                units.price(candle.getClose()),
                candle.getVolume(),
                candle.getTrades()));
  }

  static final class IntervalName implements ITypeConverter<Interval> {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,3})([a-zA-Z]+)");

    @Override
    public Interval convert(String text) {
      Matcher parts = FORM.matcher(text);
      boolean matches = parts.matches();
      int count = matches ? Integer.parseInt(parts.group(1)) : 0;
      // Other venues write a month as 1M, so that must not pass for a minute.
      Interval interval =
          switch (matches ? parts.group(2) : "") {
            case "m", "min" -> within(count, 1440, CandleUnit.CANDLE_UNIT_MINUTE);
            case "h", "H" -> within(count, 24, CandleUnit.CANDLE_UNIT_HOUR);
            case "d", "D" -> within(count, 31, CandleUnit.CANDLE_UNIT_DAY);
            case "w", "W" -> within(count, 4, CandleUnit.CANDLE_UNIT_WEEK);
            case "mo", "M" -> within(count, 1, CandleUnit.CANDLE_UNIT_MONTH);
            default -> null;
          };
      Arguments.require(
          interval != null,
          text,
          "an interval: 1m to 1440m, 1h to 24h, 1d to 31d, 1w to 4w, or 1mo");
      return Objects.requireNonNull(interval);
    }

    private static @Nullable Interval within(int count, int most, CandleUnit unit) {
      return count <= most ? new Interval(count, unit) : null;
    }
  }
}

package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Candle;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.GetVolumeResponse;
import dev.outcry.v1.Level;
import dev.outcry.v1.Side;
import dev.outcry.v1.Ticker;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that ask one question about a market, and print the answer as a table. */
public abstract class MarketDataCommand extends MarketCommand {
  MarketDataCommand() {}

  abstract TextTable query(Market market, InstrumentFormat format);

  /** Returns the line to print in place of a table that has no rows. */
  String ifEmpty() {
    return symbol + " has not traded";
  }

  @Override
  final void run(OutcryClient client, Market market) {
    print(query(market, InstrumentFormat.of(market)), ifEmpty());
  }

  @Command(name = "quote", description = "Show the best bid and offer, the spread and the mid.")
  public static final class ShowQuote extends MarketDataCommand {
    @Override
    TextTable query(Market market, InstrumentFormat format) {
      GetQuoteResponse quote = market.quote();
      return new TextTable()
          .field("bid", quote.hasBid() ? level(quote.getBid(), format) : "none")
          .field("ask", quote.hasAsk() ? level(quote.getAsk(), format) : "none")
          .field("spread", quote.getSpread())
          .field("mid", quote.getMid());
    }

    private static String level(Level level, InstrumentFormat format) {
      return "%s for %s in %s"
          .formatted(
              format.price(level.getPrice()),
              format.quantity(level.getQuantity()),
              Words.count(level.getOrders(), "order"));
    }
  }

  @Command(name = "volume", description = "Show the volume at a price, or between two.")
  public static final class ShowVolume extends MarketDataCommand {
    @Parameters(index = "1", paramLabel = "PRICE", description = "The price.")
    private BigDecimal price = BigDecimal.ZERO;

    @Parameters(
        index = "2",
        arity = "0..1",
        paramLabel = "TO_PRICE",
        description = "The other end of a range, which includes both.")
    private @Nullable BigDecimal toPrice;

    @Override
    TextTable query(Market market, InstrumentFormat format) {
      GetVolumeResponse volume =
          toPrice == null ? market.volumeAt(price) : market.volumeBetween(price, toPrice);
      return new TextTable("SIDE", "QUANTITY", "ORDERS")
          .row("bids", format.quantity(volume.getBidQuantity()), volume.getBidOrders())
          .row("asks", format.quantity(volume.getAskQuantity()), volume.getAskOrders());
    }
  }

  @Command(
      name = "impact",
      description = "Estimate what a market order would get from the shown book.")
  public static final class ShowImpact extends MarketDataCommand {
    @Parameters(index = "1", paramLabel = "SIDE", description = "buy or sell.")
    private Side side = Side.SIDE_UNSPECIFIED;

    @Parameters(index = "2", paramLabel = "QUANTITY", description = "The order's size.")
    private BigDecimal quantity = BigDecimal.ZERO;

    @Override
    TextTable query(Market market, InstrumentFormat format) {
      EstimateImpactResponse impact = market.impact(side, quantity);
      TextTable table = new TextTable();
      if (impact.getQuantity() != 0) {
        table
            .field(
                "fills", format.quantity(impact.getQuantity()) + " of " + quantity.toPlainString())
            .field("average price", impact.getAveragePrice())
            .field("impact", impact.getImpact())
            .field("worst price", format.price(impact.getWorstPrice()))
            .field("levels", impact.getLevels());
      }
      return table;
    }

    @Override
    String ifEmpty() {
      return "the book of " + symbol + " shows nothing to " + EnumWords.of(side);
    }
  }

  @Command(
      name = "trades",
      description = "Show the latest trades. 'outcry history trades' has them all.")
  public static final class ShowTrades extends MarketDataCommand {
    @Option(
        names = "--last",
        paramLabel = "N",
        description = "How many, up to 100. Default: ${DEFAULT-VALUE}.")
    private int last = 20;

    @Override
    void check() {
      Failure.requireWithin("--last", last, 1, 100);
    }

    @Override
    TextTable query(Market market, InstrumentFormat format) {
      TextTable table = new TextTable("TRADE", "PRICE", "QUANTITY", "AGGRESSOR", "TIME");
      List<Trade> trades = market.trades();
      for (Trade trade : trades.subList(Math.max(0, trades.size() - last), trades.size())) {
        table.row(
            trade.getTradeId(),
            format.price(trade.getPrice()),
            format.quantity(trade.getQuantity()),
            EnumWords.of(trade.getAggressor()),
            Words.time(trade.getTimeNs()));
      }
      return table;
    }
  }

  @Command(name = "ticker", description = "Show the trading since the last daily close.")
  public static final class ShowTicker extends MarketDataCommand {
    @Override
    TextTable query(Market market, InstrumentFormat format) {
      Ticker ticker = market.ticker();
      TextTable table = new TextTable();
      if (ticker.hasLast()) {
        table
            .field("last", format.price(ticker.getLast()))
            .field("open", format.price(ticker.hasOpen(), ticker.getOpen()))
            .field("high", format.price(ticker.hasHigh(), ticker.getHigh()))
            .field("low", format.price(ticker.hasLow(), ticker.getLow()))
            .field("volume", ticker.getVolume())
            .field("vwap", ticker.getVwap())
            .field("trades", ticker.getTrades());
      }
      return table;
    }
  }

  @Command(
      name = "candles",
      description = "Show the open, high, low, close and volume of each interval.")
  public static final class ShowCandles extends MarketDataCommand {
    private static final int MAX_MINUTES = 1440;

    @Option(
        names = "--minutes",
        paramLabel = "N",
        description = "The length of an interval, up to 1440. Default: ${DEFAULT-VALUE}.")
    private int minutes = 1;

    @Override
    void check() {
      Failure.requireWithin("--minutes", minutes, 1, MAX_MINUTES);
    }

    @Override
    TextTable query(Market market, InstrumentFormat format) {
      TextTable table = new TextTable("START", "OPEN", "HIGH", "LOW", "CLOSE", "VOLUME", "TRADES");
      for (Candle candle : market.candles(minutes)) {
        table.row(
            Words.time(candle.getStartNs()),
            format.price(candle.getOpen()),
            format.price(candle.getHigh()),
            format.price(candle.getLow()),
            format.price(candle.getClose()),
            candle.getVolume(),
            candle.getTrades());
      }
      return table;
    }
  }
}

package dev.outcry.cli.feed;

import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.InstrumentFormat;
import dev.outcry.client.Units;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Writes feed records as lines. In JSON, decimals and the checksum are strings, since many readers
 * would round a number.
 */
enum FeedFormat {
  CSV {
    @Override
    void trade(Trade trade, InstrumentFormat display, StringBuilder out) {
      out.append(
              String.join(
                  ",",
                  trade.getSymbol(),
                  Long.toUnsignedString(trade.getTradeId()),
                  display.price(trade.getPrice()),
                  display.quantity(trade.getQuantity()),
                  EnumWords.of(trade.getAggressor()),
                  time(trade.getTimeNs())))
          .append('\n');
    }

    @Override
    void book(BookUpdate update, InstrumentFormat display, StringBuilder out) {
      String head = update.getSymbol() + "," + update.getSequence() + "," + kind(update) + ",";
      String tail =
          "," + Long.toUnsignedString(update.getChecksum()) + "," + time(update.getTimeNs()) + "\n";
      if (update.getSnapshot().getFirst()) {
        out.append(head).append("clear,,,").append(tail);
      } else if (update.getBidsCount() + update.getAsksCount() == 0) {
        out.append(head).append(",,,").append(tail);
      }
      for (Level level : update.getBidsList()) {
        out.append(head).append("buy,").append(level(level, display, "")).append(tail);
      }
      for (Level level : update.getAsksList()) {
        out.append(head).append("sell,").append(level(level, display, "")).append(tail);
      }
    }
  },

  JSON {
    @Override
    void trade(Trade trade, InstrumentFormat display, StringBuilder out) {
      out.append("{\"symbol\":\"").append(trade.getSymbol());
      out.append("\",\"trade_id\":").append(Long.toUnsignedString(trade.getTradeId()));
      out.append(",\"price\":\"").append(display.price(trade.getPrice()));
      out.append("\",\"quantity\":\"").append(display.quantity(trade.getQuantity()));
      out.append("\",\"aggressor\":\"").append(EnumWords.of(trade.getAggressor()));
      out.append("\",\"time\":\"").append(time(trade.getTimeNs())).append("\"}\n");
    }

    @Override
    void book(BookUpdate update, InstrumentFormat display, StringBuilder out) {
      out.append("{\"symbol\":\"").append(update.getSymbol());
      out.append("\",\"sequence\":").append(update.getSequence());
      out.append(",\"kind\":\"").append(kind(update)).append('"');
      if (update.hasSnapshot()) {
        out.append(",\"first\":").append(update.getSnapshot().getFirst());
        out.append(",\"last\":").append(update.getSnapshot().getLast());
      }
      out.append(",\"bids\":").append(levels(update.getBidsList(), display));
      out.append(",\"asks\":").append(levels(update.getAsksList(), display));
      out.append(",\"checksum\":\"").append(Long.toUnsignedString(update.getChecksum()));
      out.append("\",\"time\":\"").append(time(update.getTimeNs())).append("\"}\n");
    }

    private String levels(List<Level> side, InstrumentFormat display) {
      return side.stream()
          .map(level -> "[" + level(level, display, "\"") + "]")
          .collect(Collectors.joining(",", "[", "]"));
    }
  };

  static final String TRADE_COLUMNS = "symbol,trade_id,price,quantity,aggressor,time";
  static final String BOOK_COLUMNS =
      "symbol,sequence,kind,side,price,quantity,orders,checksum,time";

  private static final int MAX_SCALE = 18;

  abstract void trade(Trade trade, InstrumentFormat display, StringBuilder out);

  abstract void book(BookUpdate update, InstrumentFormat display, StringBuilder out);

  void write(Trade trade, StringBuilder out) {
    trade(trade, display(trade.getSymbol(), trade.getPriceScale(), trade.getQuantityScale()), out);
  }

  void write(BookUpdate update, StringBuilder out) {
    book(
        update,
        display(update.getSymbol(), update.getPriceScale(), update.getQuantityScale()),
        out);
  }

  /** A symbol is the only text in a record, and a valid one needs no quoting in either format. */
  private static InstrumentFormat display(String symbol, int priceScale, int quantityScale) {
    if (!Names.isSymbol(symbol)
        || Math.min(priceScale, quantityScale) < 0
        || Math.max(priceScale, quantityScale) > MAX_SCALE) {
      throw Failure.failed("the topic holds a record that no exchange wrote: bad symbol or scale");
    }
    return new InstrumentFormat(new Units(priceScale, quantityScale));
  }

  private static String level(Level level, InstrumentFormat display, String quote) {
    return quote
        + display.price(level.getPrice())
        + quote
        + ","
        + quote
        + display.quantity(level.getQuantity())
        + quote
        + ","
        + level.getOrders();
  }

  private static String kind(BookUpdate update) {
    return update.hasSnapshot() ? "snapshot" : "delta";
  }

  private static String time(long epochNs) {
    return Instant.EPOCH.plusNanos(epochNs).toString();
  }
}

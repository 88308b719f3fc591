package dev.outcry.cli.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.InstrumentFormat;
import dev.outcry.client.Units;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;

/**
 * Writes feed records as lines. In JSON, decimals and the checksum are strings, since many readers
 * would round a number.
 */
enum FeedFormat {
  CSV {
    @Override
    void write(Trade trade, StringBuilder out) {
      CsvWriter.appendRow(out, fields(trade).valueStream().map(JsonNode::asText).toArray());
    }

    @Override
    void write(BookUpdate update, StringBuilder out) {
      InstrumentFormat display = display(update);
      if (update.getSnapshot().getFirst()) {
        row(update, "clear", "", "", "", out);
      } else if (update.getBidsCount() + update.getAsksCount() == 0) {
        row(update, "", "", "", "", out);
      }
      update.getBidsList().forEach(level -> row(update, "buy", level, display, out));
      update.getAsksList().forEach(level -> row(update, "sell", level, display, out));
    }

    private void row(
        BookUpdate update, String side, Level level, InstrumentFormat display, StringBuilder out) {
      String price = display.price(level.getPrice());
      row(update, side, price, display.quantity(level.getQuantity()), level.getOrders(), out);
    }

    private void row(
        BookUpdate update,
        String side,
        String price,
        String quantity,
        Object orders,
        StringBuilder out) {
      String checksum = Long.toUnsignedString(update.getChecksum());
      CsvWriter.appendRow(
          out,
          update.getSymbol(),
          update.getSequence(),
          kind(update),
          side,
          price,
          quantity,
          orders,
          checksum,
          time(update.getTimeNs()));
    }
  },

  JSON {
    @Override
    void write(Trade trade, StringBuilder out) {
      out.append(fields(trade)).append('\n');
    }

    @Override
    void write(BookUpdate update, StringBuilder out) {
      ObjectNode line = JsonNodeFactory.instance.objectNode();
      line.put("symbol", update.getSymbol());
      line.put("sequence", update.getSequence());
      line.put("kind", kind(update));
      if (update.hasSnapshot()) {
        line.put("first", update.getSnapshot().getFirst());
        line.put("last", update.getSnapshot().getLast());
      }
      InstrumentFormat display = display(update);
      addLevels(line.putArray("bids"), update.getBidsList(), display);
      addLevels(line.putArray("asks"), update.getAsksList(), display);
      line.put("checksum", Long.toUnsignedString(update.getChecksum()));
      line.put("time", time(update.getTimeNs()));
      out.append(line).append('\n');
    }

    private void addLevels(ArrayNode side, List<Level> levels, InstrumentFormat display) {
      for (Level level : levels) {
        side.addArray()
            .add(display.price(level.getPrice()))
            .add(display.quantity(level.getQuantity()))
            .add(level.getOrders());
      }
    }
  };

  static final String TRADE_COLUMNS = "symbol,trade_id,price,quantity,aggressor,time";
  static final String BOOK_COLUMNS =
      "symbol,sequence,kind,side,price,quantity,orders,checksum,time";

  private static final int MAX_SCALE = 18;

  abstract void write(Trade trade, StringBuilder out);

  abstract void write(BookUpdate update, StringBuilder out);

  /** Returns a trade's fields, in the order of its CSV columns. */
  private static ObjectNode fields(Trade trade) {
    var display = display(trade.getSymbol(), trade.getPriceScale(), trade.getQuantityScale());
    return JsonNodeFactory.instance
        .objectNode()
        .put("symbol", trade.getSymbol())
        .put("trade_id", new BigInteger(Long.toUnsignedString(trade.getTradeId())))
        .put("price", display.price(trade.getPrice()))
        .put("quantity", display.quantity(trade.getQuantity()))
        .put("aggressor", EnumWords.of(trade.getAggressor()))
        .put("time", time(trade.getTimeNs()));
  }

  private static InstrumentFormat display(BookUpdate update) {
    return display(update.getSymbol(), update.getPriceScale(), update.getQuantityScale());
  }

  /** Anyone with access to Kafka can write to the topic, so a record's terms are checked first. */
  private static InstrumentFormat display(String symbol, int priceScale, int quantityScale) {
    if (!Names.isSymbol(symbol)
        || Math.min(priceScale, quantityScale) < 0
        || Math.max(priceScale, quantityScale) > MAX_SCALE) {
      throw Failure.failed("the topic holds a record that no exchange wrote: bad symbol or scale");
    }
    return new InstrumentFormat(new Units(priceScale, quantityScale));
  }

  private static String kind(BookUpdate update) {
    return update.hasSnapshot() ? "snapshot" : "delta";
  }

  private static String time(long epochNs) {
    return Instant.EPOCH.plusNanos(epochNs).toString();
  }
}

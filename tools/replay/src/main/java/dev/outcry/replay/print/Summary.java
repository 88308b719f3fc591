package dev.outcry.replay.print;

import dev.outcry.replay.run.ReplayListener;
import dev.outcry.v1.Side;
import dev.outcry.v1.Trade;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Prints totals, each symbol's market and the reasons for rejections, for a person. */
public final class Summary implements ReplayListener {
  private static final class Tally {
    long trades;
    long resting;
    BigDecimal volume = BigDecimal.ZERO;
    @Nullable BigDecimal last;
    @Nullable BigDecimal bid;
    @Nullable BigDecimal ask;
  }

  private final PrintWriter out;
  private final Map<String, Tally> symbols = new TreeMap<>();
  private final RejectCounts rejected = new RejectCounts();

  public Summary(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void onTrade(Trade trade) {
    Tally tally = tally(trade.symbol());
    tally.trades++;
    tally.volume = tally.volume.add(trade.quantity());
    tally.last = trade.price();
  }

  @Override
  public void onReject(Reject reject) {
    rejected.onReject(reject);
  }

  @Override
  public void onEnd(long commands, Books books) {
    books.forEach(this::count);
    table(
        List.of(
            List.of("commands", grouped(commands)),
            List.of("rejected", grouped(rejected.total())),
            List.of("trades", grouped(symbols.values().stream().mapToLong(t -> t.trades).sum())),
            List.of(
                "resting", grouped(symbols.values().stream().mapToLong(t -> t.resting).sum()))));

    List<List<String>> markets = new ArrayList<>();
    symbols.forEach(
        (symbol, t) ->
            markets.add(
                List.of(
                    symbol,
                    grouped(t.trades),
                    plain(t.volume),
                    plain(t.last),
                    plain(t.bid),
                    plain(t.ask),
                    grouped(t.resting))));
    section(List.of("symbol", "trades", "volume", "last", "bid", "ask", "resting"), markets);

    List<List<String>> rejects = new ArrayList<>();
    rejected
        .byReason()
        .forEach(
            (reason, r) ->
                rejects.add(List.of(reason, grouped(r.rows()), Long.toString(r.firstLine()))));
    section(List.of("rejected for", "rows", "first line"), rejects);
  }

  @Override
  public void flush() {
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  private void count(RestingOrder order) {
    Tally tally = tally(order.symbol());
    tally.resting++;
    if (order.side() == Side.SIDE_BUY && tally.bid == null) {
      tally.bid = order.price();
    } else if (order.side() == Side.SIDE_SELL && tally.ask == null) {
      tally.ask = order.price();
    }
  }

  private Tally tally(String symbol) {
    return symbols.computeIfAbsent(symbol, unused -> new Tally());
  }

  private void section(List<String> headings, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      rows.add(0, headings);
      out.print('\n');
      table(rows);
    }
  }

  private void table(List<List<String>> rows) {
    out.print(TextTable.align(rows));
  }

  private static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static String plain(@Nullable BigDecimal number) {
    return number == null ? "-" : number.toPlainString();
  }
}

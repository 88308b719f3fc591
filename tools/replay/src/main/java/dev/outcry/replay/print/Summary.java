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
import java.util.function.BiFunction;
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
  public void onEnd(FinalState state) {
    state.forEachRestingOrder(this::count);
    long trades = symbols.values().stream().mapToLong(tally -> tally.trades).sum();
    long resting = symbols.values().stream().mapToLong(tally -> tally.resting).sum();
    List<List<String>> totals = new ArrayList<>();
    totals.add(List.of("commands", grouped(state.commands())));
    if (state.movements() > 0) {
      totals.add(List.of("movements", grouped(state.movements())));
    }
    totals.add(List.of("rejected", grouped(rejected.total())));
    totals.add(List.of("trades", grouped(trades)));
    totals.add(List.of("resting", grouped(resting)));
    out.print(TextTable.align(totals));
    section(
        List.of("symbol", "trades", "volume", "last", "bid", "ask", "resting"),
        symbols,
        Summary::marketRow);
    section(
        List.of("rejected for", "rows", "first line"),
        rejected.byReason(),
        (why, count) -> List.of(why, grouped(count.rows()), Long.toString(count.firstLine())));
  }

  private static List<String> marketRow(String symbol, Tally tally) {
    return List.of(
        symbol,
        grouped(tally.trades),
        plain(tally.volume),
        plain(tally.last),
        plain(tally.bid),
        plain(tally.ask),
        grouped(tally.resting));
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

  private <T> void section(
      List<String> headings, Map<String, T> items, BiFunction<String, T, List<String>> toRow) {
    if (!items.isEmpty()) {
      List<List<String>> rows = new ArrayList<>(List.of(headings));
      items.forEach((name, item) -> rows.add(toRow.apply(name, item)));
      out.print('\n' + TextTable.align(rows));
    }
  }

  private static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  private static String plain(@Nullable BigDecimal number) {
    return number == null ? "-" : number.toPlainString();
  }
}

package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.outcry.client.History;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Candle;
import dev.outcry.v1.CandleUnit;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderEventType;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.groups.Tuple;

/**
 * What the history must hold, going by what a client was told. That client must have been told of
 * every order in its symbols. Thread-safe.
 */
public final class ExpectedHistory {
  /** Reading an order's life takes a call, so only one order in so many is read. */
  private static final int ORDERS_PER_LIFE_READ = 40;

  private final ListMultimap<String, Report> reports = ArrayListMultimap.create();
  private final ListMultimap<String, Tuple> rejectedOrders = ArrayListMultimap.create();
  private final Set<String> accounts = new TreeSet<>(Set.of(Names.FEES));

  public synchronized void add(Report report) {
    reports.put(report.getOrder().getSymbol(), report);
    accounts.add(report.getOrder().getAccount());
  }

  public synchronized void add(Request request, Outcome outcome) {
    if (request.hasPlace() && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      rejectedOrders.put(
          request.getSymbol(),
          tuple(request.getAccount(), request.getPlace().getOrderId(), outcome.getRejectReason()));
    }
  }

  /** Fails unless the history has each thing once, and nothing else. Trading must have stopped. */
  public synchronized void assertRecorded(OutcryClient client) {
    assertThat(reports.keySet()).isNotEmpty();
    for (String symbol : reports.keySet()) {
      assertOrders(client.history(), symbol);
      assertFills(client.history(), symbol);
      assertTradesAndCandles(client.history(), symbol);
    }
    accounts.forEach(account -> assertLedgerAddsUp(client, account));
  }

  private void assertOrders(History history, String symbol) {
    List<List<Report>> lives = lives(symbol);
    List<OrderRecord> orders = history.orders("", symbol, HistoryRange.ALL).toList();
    Predicate<OrderRecord> rejected =
        order -> order.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED;
    assertSame(
        "the orders in " + symbol,
        orders.stream()
            .filter(rejected.negate())
            .map(found -> tuple(found.getSequence(), found.getTimeNs(), found.getOrder())),
        lives.stream()
            .map(
                life ->
                    tuple(
                        life.get(0).getSequence(),
                        life.get(0).getTimeNs(),
                        Iterables.getLast(life).getOrder())));
    assertSame(
        "the rejected orders in " + symbol,
        orders.stream()
            .filter(rejected)
            .map(
                found ->
                    tuple(
                        found.getOrder().getAccount(),
                        found.getOrder().getOrderId(),
                        found.getRejectReason())),
        rejectedOrders.get(symbol).stream());
    Lists.partition(lives, ORDERS_PER_LIFE_READ).forEach(some -> assertLife(history, some.get(0)));
  }

  /** Returns each order's reports, by the order's arrival. */
  private List<List<Report>> lives(String symbol) {
    List<List<Report>> lives = new ArrayList<>();
    Map<Tuple, List<Report>> latest = new HashMap<>();
    for (Report report : reports.get(symbol)) {
      Tuple id = tuple(report.getOrder().getAccount(), report.getOrder().getOrderId());
      if (report.getType() == ReportType.REPORT_TYPE_ACCEPTED) {
        latest.put(id, new ArrayList<>());
        lives.add(latest.get(id));
      }
      latest.get(id).add(report);
    }
    return lives;
  }

  private static void assertLife(History history, List<Report> life) {
    Order order = life.get(0).getOrder();
    long sequence = life.get(0).getSequence();
    assertSame(
        "the life of " + order,
        history
            .order(order.getAccount(), order.getSymbol(), order.getOrderId(), sequence)
            .events()
            .stream()
            .filter(event -> event.getType() != OrderEventType.ORDER_EVENT_TYPE_REJECTED)
            .map(event -> tuple(EnumWords.of(event.getType()), event.getTimeNs())),
        life.stream().map(report -> tuple(EnumWords.of(report.getType()), report.getTimeNs())));
  }

  private void assertFills(History history, String symbol) {
    assertSame(
        "the fills in " + symbol,
        history.fills("", symbol, HistoryRange.ALL).stream()
            .map(
                found ->
                    tuple(
                        found.getTimeNs(),
                        found.getAccount(),
                        found.getOrderId(),
                        found.getFill())),
        fills(symbol)
            .map(
                told ->
                    tuple(
                        told.getTimeNs(),
                        told.getOrder().getAccount(),
                        told.getOrder().getOrderId(),
                        told.getFill())));
  }

  private void assertTradesAndCandles(History history, String symbol) {
    long trades = fills(symbol).count() / 2;
    assertSame(
        "the trade ids in " + symbol,
        history.trades(symbol, HistoryRange.ALL).stream().map(Trade::getTradeId),
        LongStream.rangeClosed(1, trades).boxed());
    assertThat(
            history.candles(symbol, 1, CandleUnit.CANDLE_UNIT_MINUTE, HistoryRange.ALL).stream()
                .mapToLong(Candle::getTrades)
                .sum())
        .as("the trades in the candles of %s", symbol)
        .isEqualTo(trades);
  }

  private Stream<Report> fills(String symbol) {
    return reports.get(symbol).stream().filter(Report::hasFill);
  }

  /** Opening balances are kept apart from the entries, so both are held against the matchers. */
  public static void assertLedgerAddsUp(OutcryClient client, String account) {
    Map<String, BigDecimal> owned = new TreeMap<>();
    for (Balance balance : client.account(account).balances()) {
      owned.put(
          balance.getAsset(),
          new BigDecimal(balance.getFree()).add(new BigDecimal(balance.getHeld())));
    }
    Map<String, BigDecimal> sums = new TreeMap<>();
    for (LedgerEntry entry : client.history().ledger(account, "", HistoryRange.ALL).entries()) {
      sums.merge(entry.getAsset(), new BigDecimal(entry.getAmount()), BigDecimal::add);
    }
    HistoryRange later = HistoryRange.ALL.from(Instant.now().plusSeconds(60));

    assertThat(plain(sums)).as("the sums of the ledger of %s", account).isEqualTo(plain(owned));
    assertThat(plain(client.history().ledger(account, "", later).openingBalances()))
        .as("the next opening balances of %s", account)
        .isEqualTo(plain(owned));
  }

  private static Map<String, String> plain(Map<String, BigDecimal> amounts) {
    return Maps.transformValues(
        Maps.filterValues(amounts, amount -> amount.signum() != 0), Amounts::format);
  }

  /** Fails at the first difference, which says more than two long lists would. */
  private static <T> void assertSame(String what, Stream<T> recorded, Stream<T> told) {
    List<T> found = recorded.toList();
    List<T> expected = told.toList();
    for (int i = 0; i < Math.min(found.size(), expected.size()); i++) {
      assertThat(found.get(i)).as("%s, number %s", what, i + 1).isEqualTo(expected.get(i));
    }
    assertThat(found.size()).as(what).isEqualTo(expected.size());
  }
}

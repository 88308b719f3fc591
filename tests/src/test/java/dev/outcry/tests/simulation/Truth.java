package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.log.Reconciliation;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Trade;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What really happened, for clients to compare with what they were told. A request's tag, and the
 * id of its order, rise in the order of sending, which shows any that runs twice or out of turn.
 */
final class Truth {
  final MoneyTruth money = new MoneyTruth();

  private final World world;
  private final List<Replay> replays;
  private final Map<Long, Outcome> outcomes = new HashMap<>();
  private final Map<List<Object>, Outcome> lastOutcomes = new HashMap<>();
  private final Map<List<String>, List<Report>> reports = new HashMap<>();
  private final Map<List<String>, Long> lastAccepted = new HashMap<>();
  private final Set<Long> accepted = new HashSet<>();
  private final Map<String, Integer> openOrders = new HashMap<>();
  private final Map<String, List<Trade>> trades = new HashMap<>();
  private final Map<String, BookUpdate> books = new HashMap<>();
  private boolean moneyChecked;
  private boolean inTransit;

  Truth(World world) {
    this.world = world;
    replays = Stream.generate(() -> new Replay(world, this::read)).limit(World.PARTITIONS).toList();
  }

  Replay of(int partition) {
    return replays.get(partition);
  }

  /** Checks all partitions' money as it now stands, and returns whether any is in transit. */
  boolean checkMoney() {
    if (!moneyChecked) {
      moneyChecked = true;
      var now = replays.stream().map(Replay::money).toList();
      List<AssetReconciliation> assets = Reconciliation.of(now, now);
      money.compare(assets);
      inTransit = assets.stream().anyMatch(asset -> !asset.getInTransit().equals("0"));
    }
    return inTransit;
  }

  private void read(EventBatch batch) {
    moneyChecked = false;
    batch.getReportsList().forEach(this::read);
    batch.getMarketsList().forEach(this::read);
    for (Answer answer : batch.getAnswersList()) {
      money.read(answer.getResult().getMovement());
      world.countIf(
          answer.getResult().getPendingMoves().getChannelsCount() > 0, Fault.MOVE_SWEPT_UP);
      for (Outcome outcome : answer.getOutcomesList()) {
        RejectReason reason = outcome.getRejectReason();
        world.countIf(
            reason == RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH, Fault.FUNDS_OUT_OF_REACH);
        world.countIf(reason == RejectReason.REJECT_REASON_MEMORY_FULL, Fault.MEMORY_FULL);
        Outcome last =
            Objects.requireNonNullElse(
                lastOutcomes.put(List.of(answer.getStream(), answer.getSymbol()), outcome),
                Outcome.getDefaultInstance());
        check(
            outcomes.put(outcome.getTag(), outcome) == null
                && outcome.getTag() > last.getTag()
                && outcome.getNumber() == last.getNumber() + 1,
            "a request ran twice or out of turn",
            outcome,
            last);
      }
    }
  }

  private void read(Report report) {
    Order order = report.getOrder();
    money.read(report);
    reports(order.getAccount(), order.getSymbol()).add(report);
    if (report.getType() == ReportType.REPORT_TYPE_ACCEPTED) {
      Long last =
          lastAccepted.put(List.of(order.getAccount(), order.getSymbol()), order.getOrderId());
      check(last == null || last < order.getOrderId(), "a request ran twice or out of turn", order);
      accepted.add(order.getOrderId());
      openOrders.merge(order.getAccount(), 1, Integer::sum);
    } else if (report.getType() == ReportType.REPORT_TYPE_ENDED) {
      openOrders.merge(order.getAccount(), -1, Integer::sum);
    }
  }

  private void read(MarketEvents market) {
    List<Trade> tape = trades(market.getSymbol());
    for (Trade trade : market.getTradesList()) {
      tape.add(trade);
      check(trade.getTradeId() == tape.size(), "trade ids have a gap", trade);
    }
    if (market.hasBook()) {
      BookUpdate update = market.getBook();
      long due = book(market.getSymbol()).getSequence() + (update.hasSnapshot() ? 0 : 1);
      check(update.getSequence() == due, "book deltas have a gap", update);
      books.put(market.getSymbol(), update);
    }
  }

  boolean isTrue(Outcome outcome) {
    return outcome.equals(outcomes.get(outcome.getTag()));
  }

  boolean wasAccepted(long orderId) {
    return accepted.contains(orderId);
  }

  List<Report> reports(String account, String symbol) {
    return reports.computeIfAbsent(List.of(account, symbol), key -> new ArrayList<>());
  }

  int openOrders(String account) {
    return openOrders.getOrDefault(account, 0);
  }

  List<Trade> trades(String symbol) {
    return trades.computeIfAbsent(symbol, key -> new ArrayList<>());
  }

  BookUpdate book(String symbol) {
    return books.getOrDefault(symbol, BookUpdate.getDefaultInstance());
  }
}

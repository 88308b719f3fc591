package dev.outcry.tests.faults;

import dev.outcry.client.OutcryClient;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.matcher.Engine;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.Trade;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Runs the answered requests again, undisturbed, and holds all that was heard against that replay.
 *
 * <p>Which orders are short of money depends on races. The replay therefore has no assets, and
 * leaves out the requests that were refused for money, since those must have changed nothing.
 */
final class ReplayCheck implements Load.Observer {
  private static final int REQUESTS_A_BATCH = 100;

  final Comparison<Trade> streamedTrades = trades("the trade streams");
  final Comparison<Trade> consumedTrades = trades("the plain consumer's trades");

  private final Comparison<Report> reports =
      new Comparison<>(
          "the reports",
          report -> report.getOrder().getSymbol(),
          report -> report.toBuilder().clearTimeNs().clearSequence().build());
  private final Comparison<Outcome> outcomes =
      new Comparison<>(
          "the outcomes",
          Outcome::getSymbol,
          outcome -> outcome.toBuilder().clearNumber().clearSequence().build());
  private final Engine replay = new Engine(this::expect);
  private final Map<String, List<Request>> unreplayed = new HashMap<>();

  ReplayCheck(List<Instrument> instruments) {
    for (Instrument terms : instruments) {
      replay.putInstrument(terms.toBuilder().clearBase().clearQuote().build());
      unreplayed.put(terms.getSymbol(), new ArrayList<>());
    }
  }

  private static Comparison<Trade> trades(String subject) {
    return new Comparison<>(
        subject, Trade::getSymbol, trade -> trade.toBuilder().clearTimeNs().build());
  }

  @Override
  public void onReport(Report report) {
    reports.hear(report);
  }

  @Override
  public synchronized void onOutcome(Request request, Outcome outcome) {
    if (!Load.isRefusalForMoney(outcome)) {
      outcomes.hear(outcome);
      List<Request> batch = unreplayed.get(request.getSymbol());
      batch.add(request);
      if (batch.size() == REQUESTS_A_BATCH) {
        replay(batch);
      }
    }
  }

  private void replay(List<Request> batch) {
    replay.submit(batch);
    batch.clear();
  }

  private void expect(EventBatch events) {
    events.getReportsList().forEach(reports::expect);
    events.getAnswersList().forEach(answer -> answer.getOutcomesList().forEach(outcomes::expect));
    for (MarketEvents market : events.getMarketsList()) {
      market.getTradesList().forEach(streamedTrades::expect);
      market.getTradesList().forEach(consumedTrades::expect);
    }
  }

  /** Checks the order stream, which must have had its last outcome, and the books that it left. */
  synchronized void finishOrders(OutcryClient client) {
    unreplayed.values().forEach(this::replay);
    reports.finish();
    outcomes.finish();
    var books = new Comparison<Order>("the book", Order::getSymbol, UnaryOperator.identity());
    for (String symbol : unreplayed.keySet()) {
      replay.forEachRestingOrder(symbol, books::expect);
      client.forEachRestingOrder(symbol, books::hear);
    }
    books.finish();
  }
}

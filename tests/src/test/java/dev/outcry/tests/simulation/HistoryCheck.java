package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import dev.outcry.history.write.RecordedOrder;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds a history that has caught up against the true events. It must have each exactly once. */
record HistoryCheck(World world, Truth truth, SimulatedKafka kafka, SimulatedHistory history) {
  private static final RejectReason NOT_REJECTED = RejectReason.REJECT_REASON_UNSPECIFIED;

  boolean hasCaughtUp() {
    return IntStream.range(0, World.PARTITIONS)
        .allMatch(
            p -> history.position(p).nextOffset() == kafka.log(Topic.COMMANDS.partition(p)).size());
  }

  void run() {
    List<Report> reports = new ArrayList<>();
    for (String account : world.accounts) {
      World.SYMBOLS.forEach(symbol -> reports.addAll(truth.reports(account, symbol)));
      checkLedger(account);
    }
    checkLedger(Names.FEES);
    checkOrders(reports);
    checkFills(reports);
    checkChanges(reports);
    checkRejections();
  }

  /** No two simulated orders have one id. */
  private void checkOrders(List<Report> reports) {
    Map<Long, Report> latest = new HashMap<>();
    reports.forEach(report -> latest.put(report.getOrder().getOrderId(), report));
    compare(
        "orders",
        history.orders.values().stream()
            .filter(row -> row.rejectReason() == NOT_REJECTED)
            .map(
                row ->
                    List.of(row.id().sequence(), row.id().timeNs(), row.latest(), row.endedNs())),
        reports.stream()
            .filter(report -> report.getType() == ReportType.REPORT_TYPE_ACCEPTED)
            .map(
                first -> {
                  Report last = latest.get(first.getOrder().getOrderId());
                  long endedNs =
                      last.getType() == ReportType.REPORT_TYPE_ENDED ? last.getTimeNs() : 0;
                  return List.of(first.getSequence(), first.getTimeNs(), last.getOrder(), endedNs);
                }));
  }

  private void checkFills(List<Report> reports) {
    compare(
        "fills",
        history.fills.stream().map(row -> List.of(row.order().key(), row.timeNs(), row.fill())),
        reports.stream()
            .filter(Report::hasFill)
            .map(report -> List.of(keyOf(report), report.getTimeNs(), report.getFill())));
  }

  private void checkChanges(List<Report> reports) {
    Set<ReportType> changes =
        Set.of(ReportType.REPORT_TYPE_CHANGED, ReportType.REPORT_TYPE_TRIGGERED);
    compare(
        "changes",
        history.changes.stream()
            .filter(row -> row.rejectReason() == NOT_REJECTED)
            .map(row -> List.of(row.order(), row.timeNs(), row.kind().word)),
        reports.stream()
            .filter(report -> changes.contains(report.getType()))
            .map(
                report ->
                    List.of(keyOf(report), report.getTimeNs(), EnumWords.of(report.getType()))));
  }

  private static RecordedOrder.Key keyOf(Report report) {
    return RecordedOrder.Key.of(report.getOrder());
  }

  /**
   * It leaves out the orders of single calls, whose answers do not tell a repeat from a new one.
   */
  private void checkRejections() {
    Map<Long, Outcome> outcomes = outcomesByTag();
    Stream<List<?>> orders =
        history.orders.values().stream()
            .filter(row -> outcomes.containsKey(row.id().key().orderId()))
            .map(row -> List.of(row.id().key().symbol(), row.rejectReason()));
    Stream<List<?>> changes =
        history.changes.stream().map(row -> List.of(row.order().symbol(), row.rejectReason()));
    compare(
        "rejections",
        Stream.concat(orders, changes).filter(row -> !row.contains(NOT_REJECTED)),
        outcomes.values().stream()
            .map(outcome -> List.of(outcome.getSymbol(), outcome.getRejectReason()))
            .filter(row -> !row.contains(NOT_REJECTED))
            // Such a request was too long to be logged, so it names no order.
            .filter(row -> !row.contains(RejectReason.REJECT_REASON_INVALID_REQUEST)));
  }

  /** Reads the published events, each of which has been held against the replay. */
  private Map<Long, Outcome> outcomesByTag() {
    Map<Long, Outcome> outcomes = new TreeMap<>();
    IntStream.range(0, World.PARTITIONS)
        .mapToObj(partition -> kafka.log(Topic.EVENTS.partition(partition)))
        .flatMap(List::stream)
        .filter(entry -> !ForeignWriter.wrote(entry.record()))
        .map(entry -> Formats.parse(EventBatch.parser(), entry.record().value(), Topic.EVENTS, -1))
        .flatMap(batch -> batch.getAnswersList().stream())
        .flatMap(answer -> answer.getOutcomesList().stream())
        .forEach(outcome -> outcomes.put(outcome.getTag(), outcome));
    return outcomes;
  }

  private void checkLedger(String account) {
    Map<String, BigDecimal> differences = new TreeMap<>();
    for (Balance balance : truth.money.balances(account)) {
      differences.put(
          balance.getAsset(),
          new BigDecimal(balance.getFree()).add(new BigDecimal(balance.getHeld())));
    }
    history.ledger.stream()
        .filter(row -> row.terms().getAccount().equals(account))
        .forEach(
            row ->
                differences.merge(row.terms().getAsset(), row.amount().negate(), BigDecimal::add));
    check(
        differences.values().stream().allMatch(amount -> amount.signum() == 0),
        "the history differs in the ledger",
        account,
        differences);
  }

  private static void compare(String what, Stream<?> recorded, Stream<?> happened) {
    Multiset<Object> surplus = LinkedHashMultiset.create(recorded.toList());
    List<?> missing = happened.filter(each -> !surplus.remove(each)).toList();
    check(
        surplus.isEmpty() && missing.isEmpty(),
        "the history differs in the " + what,
        surplus,
        missing);
  }
}

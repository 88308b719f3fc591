package dev.outcry.matcher.audit;

import com.google.protobuf.Message;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Replays one partition for the requests of one account, and the reports on its orders. */
public final class AccountHistory {
  /** Takes the entries, those of each symbol in order. A symbol never listed has scales of 0. */
  public interface Listener {
    /** A request that ran, however often it was sent. A unary one's outcome has no sequence. */
    void request(long timeNs, Instrument instrument, Request request, Outcome outcome);

    /** A cancel-all, or an operator's change to the account. */
    void action(long timeNs, Instrument instrument, Message action);

    void report(Instrument instrument, Report report);
  }

  private record Slot(StreamKey stream, String symbol, long number) {}

  private final String account;
  private final Listener listener;
  private final Map<Slot, Outcome> outcomes = new HashMap<>();
  private final Map<String, Deque<Report>> reports = new LinkedHashMap<>();
  private final LogReplay replay;

  private AccountHistory(
      LogScanner scanner, SnapshotStore store, int partition, String account, Listener listener) {
    this.account = account;
    this.listener = listener;
    replay = new LogReplay(scanner, store, partition, (header, batch) -> collect(batch.decode()));
  }

  /** Tells all that the log still holds, and returns the offset at which that began. */
  public static long export(
      KafkaJournal journal, int partition, String account, Listener listener) {
    try (LogScanner scanner = journal.scanner();
        SnapshotStore store = new SnapshotStore(journal)) {
      return new AccountHistory(scanner, store, partition, account, listener).run();
    }
  }

  private long run() {
    long from = replay.state.nextOffset();
    for (var record = replay.step(); record != null; record = replay.step()) {
      // Only a command that ran has an outcome, so repeats and stale batches drop out here.
      if (!outcomes.isEmpty()) {
        Formats.parse(CommandBatch.parser(), record.value(), Topic.COMMANDS, record.offset())
            .getCommandsList()
            .forEach(this::tell);
      }
      reports.keySet().forEach(symbol -> tellReports(symbol, Long.MAX_VALUE));
      reports.clear();
      outcomes.clear();
    }
    return from;
  }

  private void collect(EventBatch batch) {
    for (Report report : batch.getReportsList()) {
      if (report.getOrder().getAccount().equals(account)) {
        reports.computeIfAbsent(report.getOrder().getSymbol(), s -> new ArrayDeque<>()).add(report);
      }
    }
    for (Answer answer : batch.getAnswersList()) {
      for (Outcome outcome : answer.getOutcomesList()) {
        outcomes.put(
            new Slot(answer.getStream(), answer.getSymbol(), outcome.getNumber()), outcome);
      }
      if (answer.hasResult() && !answer.getResult().hasFailure()) {
        RejectReason reason = answer.getResult().getSubmit().getRejectReason();
        outcomes.put(
            new Slot(answer.getStream(), answer.getSymbol(), answer.getNextNumber() - 1),
            Outcome.newBuilder().setRejectReason(reason).build());
      }
    }
  }

  private void tell(Command command) {
    switch (command.getActionCase()) {
      case REQUESTS -> {
        List<Request> requests = command.getRequests().getRequestsList();
        for (int i = 0; i < requests.size(); i++) {
          tell(command, i, requests.get(i));
        }
      }
      case CALL -> tell(command, 0, command.getCall().getSubmit().getRequest());
      case CANCEL_ALL ->
          tellAction(command, command.getCancelAll().getAccount(), command.getCancelAll());
      case SET_LIMITS ->
          tellAction(command, command.getSetLimits().getAccount(), command.getSetLimits());
      case SET_SUSPENDED ->
          tellAction(command, command.getSetSuspended().getAccount(), command.getSetSuspended());
      default -> {}
    }
  }

  private void tell(Command command, int index, Request request) {
    Outcome outcome = take(command, index, request.getAccount());
    if (outcome != null) {
      tellReports(command.getSymbol(), outcome.getSequence() - 1);
      listener.request(replay.state.timeNs(), instrument(command.getSymbol()), request, outcome);
    }
  }

  private void tellAction(Command command, String named, Message action) {
    if (take(command, 0, named) != null) {
      listener.action(replay.state.timeNs(), instrument(command.getSymbol()), action);
    }
  }

  private @Nullable Outcome take(Command command, int index, String named) {
    return named.equals(account)
        ? outcomes.remove(
            new Slot(command.getStream(), command.getSymbol(), command.getNumber() + index))
        : null;
  }

  private void tellReports(String symbol, long upToSequence) {
    Deque<Report> waiting = reports.get(symbol);
    while (waiting != null
        && !waiting.isEmpty()
        && waiting.element().getSequence() <= upToSequence) {
      listener.report(instrument(symbol), waiting.remove());
    }
  }

  private Instrument instrument(String symbol) {
    Instrument listed = replay.state.instrument(symbol);
    return listed == null ? Instrument.newBuilder().setSymbol(symbol).build() : listed;
  }
}

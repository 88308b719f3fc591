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
import dev.outcry.log.v1.MovementResult;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.v1.SubmitResponse;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Replays one partition for the requests and movements of one account, and its reports. */
public final class AccountHistory {
  /** Takes the entries, those of each symbol in order. A symbol never listed has scales of 0. */
  public interface Listener {
    /** A request that ran, however often it was sent. A unary one's outcome has no sequence. */
    void request(long timeNs, Instrument instrument, Request request, Outcome outcome);

    /** A cancel-all, or an operator's change to the account. */
    void action(long timeNs, Instrument instrument, Message action);

    void report(Instrument instrument, Report report);

    /** A movement from or to the account that took effect or was refused, but not its repeats. */
    void movement(long timeNs, Movement movement, SubmitMovementResponse response);
  }

  private record Slot(StreamKey stream, String symbol, long number) {}

  private final String account;
  private final Listener listener;
  private final Map<Slot, Outcome> outcomes = new HashMap<>();
  private final Map<Slot, MovementResult> movements = new HashMap<>();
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
      if (!outcomes.isEmpty() || !movements.isEmpty()) {
        Formats.parse(CommandBatch.parser(), record.value(), Topic.COMMANDS, record.offset())
            .getCommandsList()
            .forEach(this::tell);
      }
      reports.keySet().forEach(symbol -> tellReports(symbol, Long.MAX_VALUE));
      reports.clear();
      outcomes.clear();
      movements.clear();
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
      Result result = answer.getResult();
      Slot slot = new Slot(answer.getStream(), answer.getSymbol(), answer.getNextNumber() - 1);
      if (result.hasMovement()) {
        movements.put(slot, result.getMovement());
      } else if (answer.hasResult() && !result.hasFailure() && !result.hasNeed()) {
        SubmitResponse response = result.getSubmit();
        outcomes.put(
            slot,
            Outcome.newBuilder()
                .setRejectReason(response.getRejectReason())
                .setShortfall(response.getShortfall())
                .build());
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
      case SET_FEES -> tellAction(command, command.getSetFees().getAccount(), command.getSetFees());
      case MOVEMENT -> tellMovement(command);
      default -> {}
    }
  }

  private void tellMovement(Command command) {
    MovementResult result =
        movements.remove(new Slot(command.getStream(), command.getSymbol(), command.getNumber()));
    if (result != null && !result.getResponse().getRepeated()) {
      Movement movement =
          result.hasApplied() ? result.getApplied() : command.getMovement().getMovement();
      if (account.equals(movement.getAccount())
          || (result.hasApplied() && account.equals(movement.getToAccount()))) {
        listener.movement(replay.state.timeNs(), movement, result.getResponse());
      }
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

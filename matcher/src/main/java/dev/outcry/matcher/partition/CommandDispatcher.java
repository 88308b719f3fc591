package dev.outcry.matcher.partition;

import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Refusal;
import dev.outcry.log.v1.Requests;
import dev.outcry.matcher.market.LeasedOrders;
import dev.outcry.matcher.market.RequestExecutor;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import java.util.List;

/** Runs each numbered command exactly once, and answers it. */
final class CommandDispatcher {
  /** A command with a longer symbol or owner is skipped, since tables and answers repeat them. */
  private static final int MAX_NAME_LENGTH = 256;

  private static final int MAX_OUTCOMES = 2_000;
  private static final int MAX_OUTCOMES_BYTES = 190_000;

  /** The most that an outcome takes besides its symbol. */
  private static final int OUTCOME_BYTES = 50;

  private final DeduplicationTable marks;
  private final RequestExecutor trading;
  private final ActionExecutor actions;
  private final DisconnectLeases leases;
  private final EventBatcher outbox;
  private final Answer.Builder answer = Answer.newBuilder();
  private final OutcomeEncoder outcomes = new OutcomeEncoder();

  CommandDispatcher(
      DeduplicationTable marks,
      RequestExecutor trading,
      ActionExecutor actions,
      DisconnectLeases leases,
      EventBatcher outbox) {
    this.marks = marks;
    this.trading = trading;
    this.actions = actions;
    this.leases = leases;
    this.outbox = outbox;
  }

  /** Returns how many numbers a command takes. */
  static int count(Command command) {
    return command.hasRequests() ? command.getRequests().getRequestsCount() : 1;
  }

  /** Returns false if the command was skipped. */
  boolean run(Command command, long nowNs) {
    if (command.getSymbol().length() > MAX_NAME_LENGTH
        || command.getStream().getOwner().length() > MAX_NAME_LENGTH
        || command.getCall().getOwner().length() > MAX_NAME_LENGTH) {
      return false;
    }
    if (command.hasStream()) {
      runOnce(command, StreamId.of(command.getStream()), nowNs);
    } else if (command.hasRequests()) {
      trading.run(
          command.getSymbol(),
          command.getRequests().getRequestsList(),
          null,
          outcomes.start("", 0));
    } else {
      actions.run(command);
    }
    return true;
  }

  /** The resend check. */
  private void runOnce(Command command, StreamId stream, long nowNs) {
    answer.clear().setStream(stream.toKey()).setSymbol(command.getSymbol());
    outcomes.start(command.getSymbol(), command.getNumber());
    if (marks.isForgotten(stream, nowNs)) {
      outbox.answer(answer.setForgotten(true).build(), outcomes);
      return;
    }
    long next = marks.nextNumber(stream, command.getSymbol());
    boolean early = Long.compareUnsigned(command.getNumber(), next) > 0;
    long repeats = next - command.getNumber();
    if (early || repeats >= count(command)) {
      outbox.answer(answer.setNextNumber(next).setGap(early).build(), outcomes);
      return;
    }
    marks.set(stream, command.getSymbol(), command.getNumber() + count(command));
    runNew(command, stream, (int) repeats);
  }

  private void runNew(Command command, StreamId stream, int repeats) {
    if (command.hasRequests()) {
      runRequests(command, stream, repeats);
      return;
    }
    if (command.hasRefusal()) {
      refuse(command.getRefusal());
    } else {
      answer.setResult(actions.run(command));
    }
    outbox.answer(answer.setNextNumber(command.getNumber() + 1).build(), outcomes);
  }

  /** Each part is a step of its own, so that depth is never behind an outcome. */
  private void runRequests(Command command, StreamId stream, int repeats) {
    Requests run = command.getRequests();
    List<Request> requests = run.getRequestsList();
    String symbol = command.getSymbol();
    int partSize =
        Math.min(MAX_OUTCOMES, MAX_OUTCOMES_BYTES / (OUTCOME_BYTES + 3 * symbol.length()));
    LeasedOrders lease = run.getLeaseMs() == 0 ? null : leases.ordersOf(stream);
    for (int from = repeats; from < requests.size(); from += partSize) {
      int to = Math.min(requests.size(), from + partSize);
      outcomes.start(symbol, command.getNumber() + from);
      trading.run(symbol, requests.subList(from, to), lease, outcomes);
      outbox.answer(answer.setNextNumber(command.getNumber() + to).build(), outcomes);
    }
    if (lease != null) {
      leases.renew(stream, run.getConnection(), run.getLeaseMs());
    }
  }

  private void refuse(Refusal refusal) {
    RejectReason reason = refusal.getReason();
    boolean named =
        reason != RejectReason.REJECT_REASON_UNSPECIFIED && reason != RejectReason.UNRECOGNIZED;
    outcomes.add(
        refusal.getTag(), named ? reason : RejectReason.REJECT_REASON_INVALID_REQUEST, 0, 0);
  }
}

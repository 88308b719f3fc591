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

/**
 * Runs each numbered command exactly once, and answers it.
 *
 * <p>Gateways resend whatever is unanswered, so the log can hold a command twice, or hold a later
 * one without an earlier. Each stream therefore numbers its requests from 1 in each symbol, and a
 * request runs only if its number is the next in the {@link DeduplicationTable}. A lower number has
 * already run, and is skipped. A higher one means that something was lost: it does not run, and the
 * answer reports the gap. Without this check, a resend could place an order twice, or a cancel
 * could overtake its order.
 */
final class CommandDispatcher {
  /** A command with a longer symbol or owner is skipped, which bounds tables and answers. */
  private static final int MAX_NAME_LENGTH = 256;

  private static final int MAX_OUTCOMES = 2_000;
  private static final int MAX_OUTCOMES_BYTES = 190_000;

  /** The most that an outcome takes besides its symbol. */
  private static final int OUTCOME_BYTES = 50;

  private final DeduplicationTable deduplication;
  private final RequestExecutor requestExecutor;
  private final ActionExecutor actions;
  private final DisconnectLeases leases;
  private final EventBatcher events;
  private final Answer.Builder answer = Answer.newBuilder();
  private final OutcomeEncoder outcomes = new OutcomeEncoder();

  CommandDispatcher(
      DeduplicationTable deduplication,
      RequestExecutor requestExecutor,
      ActionExecutor actions,
      DisconnectLeases leases,
      EventBatcher events) {
    this.deduplication = deduplication;
    this.requestExecutor = requestExecutor;
    this.actions = actions;
    this.leases = leases;
    this.events = events;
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
      requestExecutor.run(
          command.getSymbol(),
          command.getRequests().getRequestsList(),
          null,
          outcomes.start("", 0));
    } else {
      actions.run(command);
    }
    return true;
  }

  private void runOnce(Command command, StreamId stream, long nowNs) {
    answer.clear().setStream(stream.toKey()).setSymbol(command.getSymbol());
    outcomes.start(command.getSymbol(), command.getNumber());
    if (deduplication.isForgotten(stream, nowNs)) {
      events.answer(answer.setForgotten(true).build(), outcomes);
      return;
    }
    long next = deduplication.nextNumber(stream, command.getSymbol());
    boolean early = Long.compareUnsigned(command.getNumber(), next) > 0;
    long repeats = next - command.getNumber();
    if (early || repeats >= count(command)) {
      events.answer(answer.setNextNumber(next).setGap(early).build(), outcomes);
      return;
    }
    deduplication.set(stream, command.getSymbol(), command.getNumber() + count(command));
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
    events.answer(answer.setNextNumber(command.getNumber() + 1).build(), outcomes);
  }

  /**
   * Runs requests in parts whose outcomes fit one record. Each part publishes its market data
   * before its outcomes, so a client that has an outcome never reads depth from before it.
   */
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
      requestExecutor.run(symbol, requests.subList(from, to), lease, outcomes);
      events.answer(answer.setNextNumber(command.getNumber() + to).build(), outcomes);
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

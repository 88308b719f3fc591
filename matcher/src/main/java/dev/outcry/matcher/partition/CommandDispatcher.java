package dev.outcry.matcher.partition;

import dev.outcry.codec.OutcomeEncoder;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.log.v1.Refusal;
import dev.outcry.log.v1.RememberedAction;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.Rules;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.ledger.MoveExecutor;
import dev.outcry.matcher.ledger.MovementExecutor;
import dev.outcry.matcher.ledger.ShortfallPolicy;
import dev.outcry.matcher.market.AdminOperations;
import dev.outcry.matcher.market.CommandFailure;
import dev.outcry.matcher.market.DisconnectLeases;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.matcher.market.ExecutionListener;
import dev.outcry.matcher.market.MarketQueries;
import dev.outcry.matcher.market.Markets;
import dev.outcry.matcher.market.RequestExecutor;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import io.grpc.Status.Code;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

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

  private final Markets markets;
  private final Ledger ledger;
  private final ShortfallPolicy shortfalls;
  private final MovementExecutor movements;
  private final MoveExecutor moves;
  private final DeduplicationTable deduplication;
  private final UnaryCallExecutor calls;
  private final DisconnectLeases leases;
  private final ActionIdempotencyTable remembered;
  private final EventBatcher events;
  private final Consumer<Rules> adoptRules;
  private final LongSupplier nextOffset;
  private final RequestExecutor requestExecutor;
  private final AdminOperations operations;
  private final MarketQueries queries;
  private final Answer.Builder answer = Answer.newBuilder();
  private final OutcomeEncoder outcomes = new OutcomeEncoder();

  CommandDispatcher(
      Markets markets,
      Ledger ledger,
      ShortfallPolicy shortfalls,
      DeduplicationTable deduplication,
      UnaryCallExecutor calls,
      DisconnectLeases leases,
      ActionIdempotencyTable remembered,
      EventBatcher events,
      Consumer<Rules> adoptRules,
      LongSupplier nextOffset) {
    this.nextOffset = nextOffset;
    this.markets = markets;
    this.ledger = ledger;
    this.shortfalls = shortfalls;
    this.deduplication = deduplication;
    this.calls = calls;
    this.leases = leases;
    this.remembered = remembered;
    this.events = events;
    this.adoptRules = adoptRules;
    requestExecutor = new RequestExecutor(markets, shortfalls);
    movements = new MovementExecutor(ledger, shortfalls);
    moves = new MoveExecutor(ledger);
    operations = new AdminOperations(markets);
    queries = new MarketQueries(markets);
  }

  /** Returns how many numbers a command takes. */
  static int count(Command command) {
    return command.hasRequests() ? command.getRequests().getRequestsCount() : 1;
  }

  /** Returns false if the command was skipped. */
  boolean run(Command command) {
    if (command.getSymbol().length() > MAX_NAME_LENGTH
        || command.getStream().getOwner().length() > MAX_NAME_LENGTH
        || command.getCall().getOwner().length() > MAX_NAME_LENGTH) {
      return false;
    }
    shortfalls.start(command);
    if (command.hasStream()) {
      runOnce(command, StreamId.of(command.getStream()));
    } else if (command.hasRequests()) {
      List<Request> requests = command.getRequests().getRequestsList();
      do {
        int ran = requestExecutor.run(command.getSymbol(), requests, null, outcomes.start("", 0));
        requests = requests.subList(ran, requests.size());
      } while (!requests.isEmpty());
    } else {
      runAction(command);
    }
    return true;
  }

  private void runOnce(Command command, StreamId stream) {
    answer.clear().setStream(stream.toKey()).setSymbol(command.getSymbol());
    outcomes.start(command.getSymbol(), command.getNumber());
    if (deduplication.isForgotten(stream, markets.timeNs())) {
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
    if (command.hasRequests()) {
      runRequests(command, stream, (int) repeats);
      return;
    }
    if (command.hasRefusal()) {
      refuse(command.getRefusal());
    } else {
      answer.setResult(runAction(command));
    }
    events.answer(answer.setNextNumber(command.getNumber() + 1).build(), outcomes);
  }

  /**
   * Runs requests in parts whose outcomes fit one record. Each part publishes its market data
   * before its outcomes, so a client that has an outcome never reads depth from before it. A
   * request that waits for money ends the command, and its number stays the stream's next.
   */
  private void runRequests(Command command, StreamId stream, int repeats) {
    Requests run = command.getRequests();
    List<Request> requests = run.getRequestsList();
    String symbol = command.getSymbol();
    int partSize =
        Math.min(MAX_OUTCOMES, MAX_OUTCOMES_BYTES / (OUTCOME_BYTES + 3 * symbol.length()));
    ActiveLease lease = run.getLeaseMs() == 0 ? null : leases.of(stream);
    for (int done = repeats; done < requests.size() && answer.getNeedsCount() == 0; ) {
      int to = Math.min(requests.size(), done + partSize);
      outcomes.start(symbol, command.getNumber() + done);
      done += requestExecutor.run(symbol, requests.subList(done, to), lease, outcomes);
      answer.setNextNumber(command.getNumber() + done);
      if (requestExecutor.need() != null) {
        deduplication.set(stream, symbol, answer.getNextNumber());
        answer.addAllNeeds(
            requestExecutor.forecast(symbol, requests.subList(done, requests.size())));
      }
      events.answer(answer.build(), outcomes);
    }
    if (lease != null) {
      leases.renew(stream, run.getConnection(), run.getLeaseMs());
    }
  }

  private void refuse(Refusal refusal) {
    RejectReason reason = refusal.getReason();
    // Only the first release's reasons count, so that adding one cannot change an old log's replay.
    boolean named =
        refusal.getReasonValue() > 0
            && refusal.getReasonValue()
                <= RejectReason.REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS_VALUE;
    outcomes.add(
        refusal.getTag(), named ? reason : RejectReason.REJECT_REASON_INVALID_REQUEST, 0, 0);
  }

  /** Runs any command but streamed requests: a unary call, a query or an admin action. */
  private Result runAction(Command command) {
    Result.Builder result = Result.newBuilder();
    try {
      if (!command.hasKey() || markets.rulesVersion() == 1) {
        dispatch(command, result);
      } else {
        runOnceForKey(command, result);
      }
    } catch (CommandFailure e) {
      result.setFailure(e.toFailure());
    }
    return result.build();
  }

  /** Runs an action unless its key is remembered. A failure changes nothing, and is not kept. */
  private void runOnceForKey(Command command, Result.Builder result) throws CommandFailure {
    RememberedAction first = remembered.find(command.getKey());
    if (first == null) {
      dispatch(command, result);
      remembered.remember(command.getKey(), result.getCancelled(), markets.timeNs());
    } else if (command.hasListing()) {
      Listing again = command.getListing().toBuilder().setOnlyIfNew(true).build();
      result.setStatus(operations.list(command.getSymbol(), again));
    } else {
      result.setCancelled(first.getCancelled());
    }
  }

  private void dispatch(Command command, Result.Builder result) throws CommandFailure {
    String symbol = command.getSymbol();
    switch (command.getActionCase()) {
      case CALL -> result.mergeFrom(calls.run(symbol, command.getCall(), markets.timeNs()));
      case LISTING -> result.setStatus(operations.list(symbol, command.getListing()));
      case DELIST -> result.setCancelled(operations.delist(symbol));
      case SET_LIMITS -> operations.setLimits(symbol, command.getSetLimits());
      case SET_SUSPENDED -> result.setCancelled(operations.setSuspended(command.getSetSuspended()));
      case CANCEL_ALL -> result.setCancelled(operations.cancelAll(command.getCancelAll()));
      case GET_ORDER -> result.setOrder(queries.order(symbol, command.getGetOrder()));
      case OPEN_ORDERS -> result.setOrders(queries.openOrders(symbol, command.getOpenOrders()));
      case POSITIONS -> result.setPositions(queries.positions(symbol, command.getPositions()));
      case RESTING_ORDERS ->
          result.setOrders(queries.restingOrders(symbol, command.getRestingOrders()));
      case CANDLES -> result.setCandles(queries.candles(symbol, command.getCandles().getMinutes()));
      case TRADES -> result.setTrades(queries.trades(symbol));
      case PUBLISH -> operations.publish(symbol, command.getPublish());
      case LEASE -> leases.run(command.getLease());
      case RULES -> adoptRules.accept(command.getRules());
      case CHECK_CURSOR -> check(command.getCheckCursor());
      case MEMORY -> {
        if (markets.rulesVersion() > 1) {
          result.setMemory(markets.memory().run(command.getMemory(), nextOffset.getAsLong()));
        }
      }
      case REQUESTS, REFUSAL, ACTION_NOT_SET -> {}
      default -> dispatchMoney(command, result);
    }
  }

  private void dispatchMoney(Command command, Result.Builder result) throws CommandFailure {
    markets.requireMoney();
    switch (command.getActionCase()) {
      case SET_FEES -> operations.setFees(command.getSymbol(), command.getSetFees());
      case MOVEMENT -> result.mergeFrom(move(command.getMovement()));
      case SHARES -> result.setShares(ledger.shares(command.getShares()));
      case LEDGER -> result.setLedger(ledger.summarize(command.getLedger()));
      case DEBIT -> result.setDebited(moves.debit(command.getDebit()));
      case CREDIT -> result.setChannel(moves.credit(command.getCredit()));
      case CONFIRM -> result.setChannel(moves.confirm(command.getConfirm()));
      case PENDING_MOVES -> result.setPendingMoves(moves.pending(command.getPendingMoves()));
      case HALT_ASSET -> moves.halt(command.getHaltAsset());
      default -> throw new IllegalStateException("nothing runs " + command.getActionCase());
    }
  }

  private Result move(MovementCommand command) {
    Result result = movements.run(command, markets.timeNs());
    ExecutionListener listener = markets.listener();
    if (listener != null && result.getMovement().hasApplied()) {
      listener.moved(result.getMovement().getApplied(), markets.timeNs());
    }
    return result;
  }

  private void check(Cursor cursor) throws CommandFailure {
    if (markets.rulesVersion() > 1 && !events.timelines.leadTo(cursor, events.nextEvent())) {
      throw new CommandFailure(
          Code.OUT_OF_RANGE, "the partition's events do not lead to this cursor");
    }
  }
}

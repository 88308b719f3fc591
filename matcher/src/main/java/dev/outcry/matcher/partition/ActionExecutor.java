package dev.outcry.matcher.partition;

import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.RememberedAction;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.Rules;
import dev.outcry.matcher.market.AdminOperations;
import dev.outcry.matcher.market.CommandFailure;
import dev.outcry.matcher.market.MarketQueries;
import dev.outcry.matcher.market.Markets;
import dev.outcry.v1.Cursor;
import io.grpc.Status.Code;

/** Runs every command but streamed requests: unary calls, queries and admin actions. */
final class ActionExecutor {
  private final Markets markets;
  private final AdminOperations operations;
  private final MarketQueries queries;
  private final UnaryCallExecutor calls;
  private final DisconnectLeases leases;
  private final ActiveRules rules;
  private final RememberedActions remembered;
  private final EventBatcher events;

  ActionExecutor(
      Markets markets,
      UnaryCallExecutor calls,
      DisconnectLeases leases,
      ActiveRules rules,
      RememberedActions remembered,
      EventBatcher events) {
    this.remembered = remembered;
    this.events = events;
    this.markets = markets;
    this.calls = calls;
    this.leases = leases;
    this.rules = rules;
    operations = new AdminOperations(markets);
    queries = new MarketQueries(markets);
  }

  Result run(Command command) {
    Result.Builder result = Result.newBuilder();
    try {
      if (!command.hasKey() || rules.version() == 1) {
        run(command, command.getSymbol(), result);
      } else {
        runOnce(command, result);
      }
    } catch (CommandFailure e) {
      result.setFailure(e.toFailure());
    }
    return result.build();
  }

  /** Runs an action unless its key is remembered. A failure changes nothing, and is not kept. */
  private void runOnce(Command command, Result.Builder result) throws CommandFailure {
    RememberedAction first = remembered.find(command.getKey());
    if (first == null) {
      run(command, command.getSymbol(), result);
      remembered.remember(command.getKey(), result.getCancelled(), markets.timeNs());
    } else if (command.hasListing()) {
      Listing again = command.getListing().toBuilder().setOnlyIfNew(true).build();
      result.setStatus(operations.list(command.getSymbol(), again));
    } else {
      result.setCancelled(first.getCancelled());
    }
  }

  private void run(Command command, String symbol, Result.Builder result) throws CommandFailure {
    switch (command.getActionCase()) {
      case CALL -> result.setSubmit(calls.run(symbol, command.getCall(), markets.timeNs()));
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
      case RULES -> adopt(command.getRules());
      case CHECK_CURSOR -> check(command.getCheckCursor());
      case REQUESTS, REFUSAL, ACTION_NOT_SET -> {}
    }
  }

  private void adopt(Rules next) {
    int before = rules.version();
    rules.adopt(next);
    if (before == 1 && rules.version() > 1) {
      markets.upgradeFromFirstRules(rules.version());
      // Rules 1 gave the current claim no timeline, so start one, with the time as its id.
      events.startTimeline(markets.timeNs(), EventHeader.newBuilder());
    }
  }

  private void check(Cursor cursor) throws CommandFailure {
    if (rules.version() > 1 && !events.leadsTo(cursor)) {
      throw new CommandFailure(
          Code.OUT_OF_RANGE, "the partition's events do not lead to this cursor");
    }
  }
}

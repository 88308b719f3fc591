package dev.outcry.bench.book;

import exchange.core2.collections.objpool.ObjectsPool;
import exchange.core2.core.common.CoreSymbolSpecification;
import exchange.core2.core.common.MatcherEventType;
import exchange.core2.core.common.MatcherTradeEvent;
import exchange.core2.core.common.OrderAction;
import exchange.core2.core.common.OrderType;
import exchange.core2.core.common.SymbolType;
import exchange.core2.core.common.cmd.CommandResultCode;
import exchange.core2.core.common.cmd.OrderCommand;
import exchange.core2.core.common.cmd.OrderCommandType;
import exchange.core2.core.common.config.LoggingConfiguration;
import exchange.core2.core.orderbook.OrderBookDirectImpl;
import exchange.core2.core.orderbook.OrderBookEventsHelper;
import java.util.Map;

/**
 * exchange-core's fastest book, set up as its own matching engine does: one long-lived object pool
 * of the same sizes, a reused command, and events that are not pooled.
 */
final class ExchangeCoreContender implements Contender {
  private static final OrderAction[] SIDES = {OrderAction.ASK, OrderAction.BID};

  /** A futures contract, because a currency pair also checks each move against reserved funds. */
  private static final CoreSymbolSpecification SYMBOL =
      CoreSymbolSpecification.builder().type(SymbolType.FUTURES_CONTRACT).build();

  private final ObjectsPool pool =
      new ObjectsPool(
          Map.of(
              ObjectsPool.DIRECT_ORDER, 1024 * 1024,
              ObjectsPool.DIRECT_BUCKET, 1024 * 64,
              ObjectsPool.ART_NODE_4, 1024 * 32,
              ObjectsPool.ART_NODE_16, 1024 * 16,
              ObjectsPool.ART_NODE_48, 1024 * 8,
              ObjectsPool.ART_NODE_256, 1024 * 4));

  @Override
  public String name() {
    return "exchange-core";
  }

  @Override
  public Runnable prepare(Workload workload, EventDigest digest) {
    var book =
        new OrderBookDirectImpl(
            SYMBOL,
            pool,
            OrderBookEventsHelper.NON_POOLED_EVENTS_HELPER,
            LoggingConfiguration.DEFAULT);
    var run = new Run(book, new OrderCommand(), workload, digest);
    return () -> {
      for (int i = 0; i < workload.size(); i++) {
        run.send(i);
      }
    };
  }

  private record Run(
      OrderBookDirectImpl book, OrderCommand command, Workload flow, EventDigest digest) {
    void send(int i) {
      command.uid = flow.account(i);
      command.orderId = flow.id(i);
      command.price = flow.price(i);
      command.size = flow.quantity(i);
      switch (flow.action(i)) {
        case OpCode.GTC -> place(i, OrderType.GTC);
        case OpCode.IOC -> place(i, OrderType.IOC);
        case OpCode.CANCEL -> digest.answer(book.cancelOrder(command) == CommandResultCode.SUCCESS);
        case OpCode.REDUCE -> digest.answer(book.reduceOrder(command) == CommandResultCode.SUCCESS);
        case OpCode.MOVE -> digest.answer(book.moveOrder(command) == CommandResultCode.SUCCESS);
        case OpCode.REPLACE -> {
          if (book.cancelOrder(command) == CommandResultCode.SUCCESS) {
            readEvents();
            place(i, OrderType.GTC);
          }
        }
        default -> throw OpCode.unknown(flow.action(i));
      }
      readEvents();
    }

    private void place(int i, OrderType type) {
      command.command = OrderCommandType.PLACE_ORDER;
      command.orderType = type;
      command.action = flow.side(i, SIDES);
      book.newOrder(command);
    }

    private void readEvents() {
      for (MatcherTradeEvent event = command.matcherEvent; event != null; event = event.nextEvent) {
        if (event.eventType == MatcherEventType.TRADE) {
          digest.trade(event.matchedOrderId, event.price, event.size);
        } else {
          digest.other(event.price + event.size);
        }
      }
      command.matcherEvent = null;
    }
  }
}

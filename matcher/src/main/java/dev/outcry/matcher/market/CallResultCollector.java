package dev.outcry.matcher.market;

import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitResponse;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Picks the order that a unary request names, and its fills, out of the request's reports. */
final class CallResultCollector {
  private static final int MAX_FILLS = 100;

  private final String account;
  private final OptionalLong orderId;
  private final SubmitResponse.Builder response = SubmitResponse.newBuilder();

  CallResultCollector(Request request) {
    account = request.getAccount();
    orderId =
        switch (request.getActionCase()) {
          case PLACE -> OptionalLong.of(request.getPlace().getOrderId());
          case CANCEL -> OptionalLong.of(request.getCancel().getOrderId());
          case REDUCE -> OptionalLong.of(request.getReduce().getOrderId());
          case AMEND -> OptionalLong.of(request.getAmend().getOrderId());
          case REPLACE -> OptionalLong.of(request.getReplace().getOrderId());
          case MASS_CANCEL, SET_PHASE, ACTION_NOT_SET -> OptionalLong.empty();
        };
  }

  void offer(MarketAccount owner, Order.Builder order, Fill.@Nullable Builder fill) {
    if (orderId.isPresent()
        && order.getOrderId() == orderId.getAsLong()
        && owner.name.equals(account)) {
      response.setOrder(order.clone().setSymbol(owner.market.symbol).setAccount(account));
      if (fill != null && response.getFillsCount() < MAX_FILLS) {
        response.addFills(fill);
      }
    }
  }

  /** Returns the response to an accepted request. A live order is as a query would show it. */
  SubmitResponse.Builder response(InstrumentMarket market) {
    MarketAccount owner = market.findAccount(account);
    if (owner != null && orderId.isPresent()) {
      dev.outcry.book.Order live = market.book.find(owner.number, orderId.getAsLong());
      if (live != null) {
        response.setOrder(market.describe(live));
      }
    }
    return response;
  }
}

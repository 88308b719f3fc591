package dev.outcry.binance;

import dev.outcry.binance.PriceGrid.QuoteLevel;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SelfTradePrevention;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Tracks the mirror's orders, one per level, and makes the requests that turn them into a target
 * book. Only one round of requests is in flight at a time, so a slow exchange causes no backlog.
 */
final class MirrorOrders {
  /**
   * How long to wait before replacing quantity that a user took, or retrying a rejected level.
   * Without it, a large order would fill at the best price as fast as the exchange can answer.
   */
  static final long COOLDOWN_NS = Duration.ofSeconds(1).toNanos();

  private record Taken(long quantity, long sinceNs) {}

  private final String symbol;
  private final String account;
  private final Map<Long, Order> live = new LinkedHashMap<>();
  private final Map<QuoteLevel, Taken> taken = new HashMap<>();
  private final Map<QuoteLevel, Long> rejectedNs = new HashMap<>();
  private final Map<Long, QuoteLevel> growingByOrderId = new HashMap<>();
  private long nextOrderId;
  private int unanswered;

  MirrorOrders(String symbol, String account, long firstOrderId) {
    this.symbol = symbol;
    this.account = account;
    nextOrderId = firstOrderId;
  }

  /** Returns the request that cancels all of the account's orders, an earlier run's included. */
  synchronized Request withdraw() {
    unanswered++;
    return request(0).setMassCancel(MassCancel.getDefaultInstance()).build();
  }

  synchronized boolean isSettled() {
    return unanswered == 0;
  }

  /**
   * Returns the requests that lead to this book, which must not be crossed. Cancels and reductions
   * come first, so that no new order can trade with an old one.
   */
  synchronized List<Request> moveTo(Map<QuoteLevel, Long> book, long nowNs) {
    if (!isSettled()) {
      return List.of();
    }
    growingByOrderId.clear();
    rejectedNs.values().removeIf(sinceNs -> nowNs - sinceNs >= COOLDOWN_NS);
    taken.values().removeIf(part -> nowNs - part.sinceNs() >= COOLDOWN_NS);
    Map<QuoteLevel, Long> wanted = new LinkedHashMap<>(book);
    taken.forEach(
        (level, part) -> wanted.computeIfPresent(level, (s, all) -> all - part.quantity()));
    wanted.values().removeIf(quantity -> quantity <= 0);

    List<Request> requests = new ArrayList<>();
    Map<QuoteLevel, Order> kept = new HashMap<>();
    for (Order order : live.values()) {
      long id = order.getOrderId();
      Long quantity = wanted.get(QuoteLevel.of(order));
      if (quantity == null || kept.putIfAbsent(QuoteLevel.of(order), order) != null) {
        requests.add(request(id).setCancel(Cancel.newBuilder().setOrderId(id)).build());
      } else if (quantity < order.getOpen()) {
        var reduce = Reduce.newBuilder().setOrderId(id).setQuantity(order.getOpen() - quantity);
        requests.add(request(id).setReduce(reduce).build());
      }
    }
    wanted.keySet().removeAll(rejectedNs.keySet());
    wanted.forEach(
        (level, quantity) -> {
          Order order = kept.get(level);
          if (order == null) {
            requests.add(place(level, quantity));
          } else if (quantity > order.getOpen()) {
            requests.add(raise(order, quantity));
          }
        });
    unanswered = requests.size();
    return requests;
  }

  private Request place(QuoteLevel level, long quantity) {
    long id = nextOrderId++;
    growingByOrderId.put(id, level);
    return request(id)
        .setPlace(
            Place.newBuilder()
                .setOrderId(id)
                .setSide(level.side())
                .setPrice(level.price())
                .setQuantity(quantity)
                .setSelfTradePrevention(SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_RESTING))
        .build();
  }

  private Request raise(Order order, long open) {
    long id = order.getOrderId();
    growingByOrderId.put(id, QuoteLevel.of(order));
    return request(id)
        .setAmend(Amend.newBuilder().setOrderId(id).setQuantity(order.getFilled() + open))
        .build();
  }

  private Request.Builder request(long tag) {
    return Request.newBuilder().setSymbol(symbol).setAccount(account).setTag(tag);
  }

  synchronized void onReport(Report report, long nowNs) {
    Order order = report.getOrder();
    if (!order.getSymbol().equals(symbol)) {
      return;
    }
    if (report.hasFill()) {
      taken.merge(
          QuoteLevel.of(order),
          new Taken(report.getFill().getQuantity(), nowNs),
          (first, more) -> new Taken(first.quantity() + more.quantity(), first.sinceNs()));
    }
    if (order.getOpen() > 0) {
      live.put(order.getOrderId(), order);
    } else {
      live.remove(order.getOrderId());
    }
  }

  synchronized void onOutcome(Outcome outcome, long nowNs) {
    unanswered--;
    QuoteLevel level = growingByOrderId.get(outcome.getTag());
    if (level != null && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      rejectedNs.put(level, nowNs);
    }
  }
}

package dev.outcry.tests.money;

import dev.outcry.book.Aggressor;
import dev.outcry.book.Allocation;
import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.NewOrder;
import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.OrderChange;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;

/**
 * One instrument of a {@link SingleLedger}: a book that knows nothing of money. A request is tried
 * on a copy, which takes the book's place only if the account can pay for what happened.
 */
final class ModelMarket {
  record OrderKey(int account, long id) {}

  /** An order as it enters or stands. A market order has no price. */
  record Terms(OrderKey key, boolean buys, BigDecimal price, BigDecimal open, boolean waiting) {}

  record Match(OrderKey buy, OrderKey sell, BigDecimal price, BigDecimal quantity, Aggressor by) {}

  /** What a request did to a copy of the book. */
  final class Attempt implements BookListener {
    final List<Match> matches = new ArrayList<>();
    final OrderBook copy;
    Verdict verdict = Verdict.ACCEPTED;

    /** The order that the request placed, or made enter again. */
    Terms entered;

    private long arrivalBefore;
    private OrderKey named;

    private Attempt() {
      Queue<Long> saved = new ArrayDeque<>();
      book.save(saved::add);
      copy = OrderBook.restore(book.rules(), this, saved::remove);
    }

    @Override
    public void accepted(Order order) {
      entered = termsOf(order);
    }

    @Override
    public void changed(Order order) {
      if (entered == null && keyOf(order).equals(named) && order.arrival() != arrivalBefore) {
        entered = termsOf(order);
      }
    }

    @Override
    public void traded(Order buy, Order sell, long price, long quantity, Aggressor by) {
      matches.add(new Match(keyOf(buy), keyOf(sell), price(price), quantity(quantity), by));
    }

    private OrderChange change(int account, long id) {
      named = new OrderKey(account, id);
      Order order = copy.find(account, id);
      arrivalBefore = order == null ? 0 : order.arrival();
      return new OrderChange().of(account, id);
    }
  }

  final Map<Integer, FeeRates> accountRates = new HashMap<>();
  final Map<OrderKey, FeeRates> orderRates = new HashMap<>();
  Instrument terms;
  OrderBook book;
  boolean delisted;

  ModelMarket(Instrument terms) {
    this.terms = terms;
    boolean proRata = terms.getAllocation() == dev.outcry.v1.Allocation.ALLOCATION_PRO_RATA;
    book =
        new OrderBook(
            BookRules.of(terms.getTick(), terms.getLot())
                .withAllocation(proRata ? Allocation.PRO_RATA : Allocation.PRICE_TIME),
            new BookListener() {});
  }

  FeeRates instrumentRates() {
    return FeeRates.newBuilder()
        .setMakerFeePpm(terms.getMakerFeePpm())
        .setTakerFeePpm(terms.getTakerFeePpm())
        .build();
  }

  FeeRates ratesOf(int account) {
    return accountRates.getOrDefault(account, instrumentRates());
  }

  Attempt attempt(int account, Request request) {
    Attempt attempt = new Attempt();
    OrderBook copy = attempt.copy;
    switch (request.getActionCase()) {
      case PLACE -> attempt.verdict = copy.place(order(account, request.getPlace()));
      case CANCEL -> attempt.verdict = copy.cancel(account, request.getCancel().getOrderId());
      case REDUCE -> {
        var reduce = request.getReduce();
        attempt.verdict = copy.reduce(account, reduce.getOrderId(), reduce.getQuantity());
      }
      case AMEND -> {
        var amend = request.getAmend();
        attempt.verdict =
            copy.amend(
                attempt
                    .change(account, amend.getOrderId())
                    .price(amend.hasPrice() ? amend.getPrice() : OrderBook.NONE)
                    .quantity(amend.hasQuantity() ? amend.getQuantity() : OrderBook.NONE));
      }
      case REPLACE -> {
        var replace = request.getReplace();
        attempt.verdict =
            copy.replace(
                attempt
                    .change(account, replace.getOrderId())
                    .side(named(Side.class, replace.getSide()))
                    .quantity(replace.hasQuantity() ? replace.getQuantity() : OrderBook.NONE));
      }
      case MASS_CANCEL ->
          copy.cancelAll(account, named(Side.class, request.getMassCancel().getSide()));
      default -> copy.setPhase(named(Phase.class, request.getSetPhase()));
    }
    return attempt;
  }

  List<Terms> liveOrders(int account) {
    List<Terms> orders = new ArrayList<>();
    book.ordersOf(account, 0, order -> orders.add(termsOf(order)));
    return orders;
  }

  BigDecimal price(long units) {
    return units == OrderBook.NONE ? null : BigDecimal.valueOf(units, terms.getPriceScale());
  }

  BigDecimal quantity(long units) {
    return BigDecimal.valueOf(units, terms.getQuantityScale());
  }

  private Terms termsOf(Order order) {
    return new Terms(
        keyOf(order),
        order.side() == Side.BUY,
        price(order.price()),
        quantity(order.open()),
        order.waiting());
  }

  private static OrderKey keyOf(Order order) {
    return new OrderKey(order.account(), order.id());
  }

  private static NewOrder order(int account, Place place) {
    Side side = named(Side.class, place.getSide());
    NewOrder order =
        place.hasPrice()
            ? new NewOrder()
                .limit(account, place.getOrderId(), side, place.getPrice(), place.getQuantity())
            : new NewOrder().market(account, place.getOrderId(), side, place.getQuantity());
    TimeInForce timeInForce = named(TimeInForce.class, place.getTimeInForce());
    return order
        .timeInForce(timeInForce)
        .expireAt(timeInForce == TimeInForce.DAY ? Long.MAX_VALUE : OrderBook.NONE)
        .display(place.getDisplay())
        .stopPrice(place.hasStopPrice() ? place.getStopPrice() : OrderBook.NONE)
        .postOnly(place.getPostOnly())
        .selfTradePrevention(named(SelfTradePrevention.class, place.getSelfTradePrevention()));
  }

  private static <B extends Enum<B>, A extends Enum<A> & com.google.protobuf.ProtocolMessageEnum>
      B named(Class<B> type, A value) {
    return Enum.valueOf(type, EnumWords.of(value).toUpperCase(Locale.ROOT));
  }
}

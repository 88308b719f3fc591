package dev.outcry.matcher.market;

import dev.outcry.book.Aggressor;
import dev.outcry.book.Allocation;
import dev.outcry.book.BookRules;
import dev.outcry.book.EndReason;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.RejectReason;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Translates between the book's types and the API's. Null stands for a value the book lacks. */
final class BookTypes {
  private static final int MAX_ORDERS = 10_000_000;

  static final EnumMapping<Side, dev.outcry.v1.Side> SIDES =
      new EnumMapping<>(Side.class, dev.outcry.v1.Side.class);
  static final EnumMapping<Phase, dev.outcry.v1.Phase> PHASES =
      new EnumMapping<>(Phase.class, dev.outcry.v1.Phase.class);
  static final EnumMapping<TimeInForce, dev.outcry.v1.TimeInForce> TIMES_IN_FORCE =
      new EnumMapping<>(TimeInForce.class, dev.outcry.v1.TimeInForce.class)
          .unspecifiedIs(TimeInForce.GTC);
  static final EnumMapping<SelfTradePrevention, dev.outcry.v1.SelfTradePrevention>
      SELF_TRADE_MODES =
          new EnumMapping<>(SelfTradePrevention.class, dev.outcry.v1.SelfTradePrevention.class)
              .unspecifiedIs(SelfTradePrevention.NONE);
  static final EnumMapping<EndReason, dev.outcry.v1.EndReason> END_REASONS =
      new EnumMapping<>(EndReason.class, dev.outcry.v1.EndReason.class);
  static final EnumMapping<Aggressor, dev.outcry.v1.Aggressor> AGGRESSORS =
      new EnumMapping<>(Aggressor.class, dev.outcry.v1.Aggressor.class);
  private static final Map<Verdict, RejectReason> REJECT_REASONS = new EnumMap<>(Verdict.class);

  static {
    for (Verdict verdict : Verdict.values()) {
      String name = verdict == Verdict.ACCEPTED ? "UNSPECIFIED" : verdict.name();
      REJECT_REASONS.put(verdict, RejectReason.valueOf("REJECT_REASON_" + name));
    }
  }

  /** Pairs a book enum with an API enum by name. A missing name stops the class from loading. */
  static final class EnumMapping<B extends Enum<B>, A extends Enum<A>> {
    private final Map<B, A> toApi;
    private final Map<A, B> toBook;
    private final A unspecified;

    EnumMapping(Class<B> book, Class<A> api) {
      toApi = new EnumMap<>(book);
      toBook = new EnumMap<>(api);
      unspecified = api.getEnumConstants()[0];
      String prefix = unspecified.name().replace("UNSPECIFIED", "");
      for (B value : book.getEnumConstants()) {
        A counterpart = Enum.valueOf(api, prefix + value.name());
        toApi.put(value, counterpart);
        toBook.put(counterpart, value);
      }
    }

    EnumMapping<B, A> unspecifiedIs(B value) {
      toBook.put(unspecified, value);
      return this;
    }

    A api(B value) {
      return Objects.requireNonNull(toApi.get(value));
    }

    @Nullable B book(A value) {
      return toBook.get(value);
    }
  }

  private BookTypes() {}

  static RejectReason api(Verdict verdict) {
    return Objects.requireNonNull(REJECT_REASONS.get(verdict));
  }

  /** Overwrites a builder with an order's state. The caller adds the symbol and the account. */
  static Order.Builder describe(dev.outcry.book.Order order, Order.Builder into) {
    into.clear()
        .setOrderId(order.id())
        .setSide(SIDES.api(order.side()))
        .setQuantity(order.quantity())
        .setFilled(order.filled())
        .setOpen(order.open())
        .setTimeInForce(TIMES_IN_FORCE.api(order.timeInForce()))
        .setDisplay(order.display())
        .setPostOnly(order.postOnly());
    if (order.price() != OrderBook.NONE) {
      into.setPrice(order.price());
    }
    if (order.stopPrice() != OrderBook.NONE) {
      into.setStopPrice(order.stopPrice());
    }
    if (order.expireAt() != OrderBook.NONE) {
      into.setExpireAtNs(order.expireAt());
    }
    if (order.selfTradePrevention() != SelfTradePrevention.NONE) {
      into.setSelfTradePrevention(SELF_TRADE_MODES.api(order.selfTradePrevention()));
    }
    return into;
  }

  /** Returns the book's rules for terms whose defaults are filled in. */
  static BookRules rules(Instrument terms) {
    return new BookRules(
        terms.getTick(),
        terms.getLot(),
        terms.getMinPrice(),
        terms.getMaxPrice(),
        terms.getMinQuantity(),
        terms.getMaxQuantity() == 0 ? Long.MAX_VALUE : terms.getMaxQuantity(),
        terms.getMaxNotional() == 0 ? Long.MAX_VALUE : terms.getMaxNotional(),
        terms.hasReferencePrice() ? terms.getReferencePrice() : OrderBook.NONE,
        terms.getPriceBand(),
        terms.getAllocation() == dev.outcry.v1.Allocation.ALLOCATION_PRO_RATA
            ? Allocation.PRO_RATA
            : Allocation.PRICE_TIME,
        MAX_ORDERS);
  }
}

package dev.outcry.matcher.market;

import com.google.common.math.LongMath;
import dev.outcry.book.Order;
import dev.outcry.book.Side;
import dev.outcry.log.v1.Need;
import dev.outcry.matcher.ledger.AssetLedger;
import dev.outcry.matcher.ledger.ShortfallPolicy;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Place;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the money that the requests behind a short one will lack too. Without it, a stream of many
 * accounts would pause once for each. It is only a forecast: each request is checked when it runs.
 */
final class NeedForecast {
  private static final int MAX_NEEDS = 400;

  private final InstrumentMarket market;
  private final Settlement settlement;
  private final ShortfallPolicy shortfalls;
  private final Map<List<String>, Need> needs = new LinkedHashMap<>();

  NeedForecast(InstrumentMarket market, ShortfallPolicy shortfalls) {
    this.market = market;
    this.shortfalls = shortfalls;
    settlement = Objects.requireNonNull(market.settlement);
  }

  /** Returns the first need, and then at most one for each other account and asset. */
  List<Need> of(Need first, List<Request> later) {
    needs.put(List.of(first.getAccount(), first.getAsset()), first);
    for (int i = 0; i < later.size() && needs.size() < MAX_NEEDS; i++) {
      Request request = later.get(i);
      String account = request.getAccount();
      switch (request.getActionCase()) {
        case PLACE -> {
          Place place = request.getPlace();
          add(
              account,
              BookTypes.SIDES.book(place.getSide()),
              place.getPrice(),
              place.getQuantity(),
              null);
        }
        case AMEND -> add(account, request.getAmend());
        case REPLACE -> add(account, request.getReplace());
        default -> {}
      }
    }
    return List.copyOf(needs.values());
  }

  private void add(String account, Amend amend) {
    Order old = find(account, amend.getOrderId());
    if (old != null) {
      long open = amend.hasQuantity() ? amend.getQuantity() - old.filled() : old.open();
      add(account, old.side(), amend.hasPrice() ? amend.getPrice() : old.price(), open, old);
    }
  }

  private void add(String account, Replace replace) {
    Order old = find(account, replace.getOrderId());
    if (old != null) {
      add(
          account,
          Objects.requireNonNullElse(BookTypes.SIDES.book(replace.getSide()), old.side()),
          replace.hasPrice() ? replace.getPrice() : old.price(),
          replace.hasQuantity() ? replace.getQuantity() : old.open(),
          old);
    }
  }

  private void add(
      String account, @Nullable Side side, long price, long open, @Nullable Order old) {
    if (side == null || !Names.isAccount(account)) {
      return;
    }
    long notional = LongMath.saturatedMultiply(Math.max(0, price), open);
    BigInteger hold = settlement.holdFor(account, side, notional, open);
    if (old == null) {
      // What a market buy will cost is not known yet, but it will cost something.
      hold = hold.max(BigInteger.ONE);
    } else if (old.side() == side) {
      hold = hold.subtract(settlement.holdOf(old));
    }
    AssetLedger asset = settlement.assetPaidBy(side);
    if (asset.freeOf(account).compareTo(hold) < 0
        && shortfalls.refusal(account, asset.code) == null) {
      needs.putIfAbsent(
          List.of(account, asset.code), ShortfallPolicy.need(account, asset.code, hold));
    }
  }

  private @Nullable Order find(String account, long orderId) {
    MarketAccount owner = market.findAccount(account);
    return owner == null ? null : market.book.find(owner.number, orderId);
  }
}

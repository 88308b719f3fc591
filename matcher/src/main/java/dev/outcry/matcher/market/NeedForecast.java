package dev.outcry.matcher.market;

import com.google.common.math.LongMath;
import dev.outcry.book.Side;
import dev.outcry.log.v1.Need;
import dev.outcry.matcher.ledger.AssetLedger;
import dev.outcry.matcher.ledger.ShortfallPolicy;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the money that the requests behind a short one will lack too. Without it, a stream of many
 * new accounts would pause once for each. It is only a forecast: each request is checked when it
 * runs.
 */
final class NeedForecast {
  private static final int MAX_NEEDS = 400;

  private NeedForecast() {}

  /** Returns the first need, and then at most one for each other account and asset. */
  static List<Need> of(
      Need first, List<Request> later, Settlement settlement, ShortfallPolicy shortfalls) {
    Map<List<String>, Need> needs = new LinkedHashMap<>();
    needs.put(List.of(first.getAccount(), first.getAsset()), first);
    for (int i = 0; i < later.size() && needs.size() < MAX_NEEDS; i++) {
      String account = later.get(i).getAccount();
      Place place = later.get(i).getPlace();
      Side side = BookTypes.SIDES.book(place.getSide());
      long notional = LongMath.saturatedMultiply(place.getPrice(), place.getQuantity());
      if (side == null || notional < 0 || !Names.isAccount(account)) {
        continue;
      }
      AssetLedger asset = settlement.assetPaidBy(side);
      // What a market buy will cost is not known yet, but it will cost something.
      BigInteger hold =
          settlement.holdFor(account, side, notional, place.getQuantity()).max(BigInteger.ONE);
      if (asset.freeOf(account).compareTo(hold) < 0
          && shortfalls.refusal(account, asset.code) == null) {
        needs.putIfAbsent(
            List.of(account, asset.code), ShortfallPolicy.need(account, asset.code, hold));
      }
    }
    return List.copyOf(needs.values());
  }
}

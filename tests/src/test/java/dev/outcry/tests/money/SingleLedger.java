package dev.outcry.tests.money;

import static dev.outcry.v1.RejectReason.REJECT_REASON_ACCOUNT_SUSPENDED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_AMOUNT_NOT_POSITIVE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_AMOUNT_TOO_LARGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_AMOUNT_TOO_PRECISE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_BUY_STOP_NEEDS_LIMIT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_DELISTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_MOVEMENT_ID_REUSED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_SPEND_BUYS_NOTHING;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_ASSET;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_WITHDRAWAL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_WITHDRAWAL_ALREADY_ENDED;
import static java.math.BigDecimal.ZERO;

import dev.outcry.book.Aggressor;
import dev.outcry.book.Phase;
import dev.outcry.book.Side;
import dev.outcry.book.Verdict;
import dev.outcry.tests.money.ModelMarket.Attempt;
import dev.outcry.tests.money.ModelMarket.Match;
import dev.outcry.tests.money.ModelMarket.Terms;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Shortfall;
import dev.outcry.v1.SubmitMovementResponse;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The rules of money, written as plainly as can be: one total for each account and asset, in
 * decimals, with every hold worked out afresh from the live orders. It has no partitions.
 */
final class SingleLedger implements MoneyVenue {
  private static final String FEES = "_fees";
  private static final BigDecimal MOST = new BigDecimal("1e19");

  private record Made(Movement terms, SubmitMovementResponse response) {}

  private final Map<String, Asset> assets = new TreeMap<>();
  private final Map<String, ModelMarket> markets = new HashMap<>();
  private final List<String> accounts = new ArrayList<>();
  private final Set<String> suspended = new HashSet<>();

  // The first is by account and asset, and the others by asset and id.
  private final Map<List<String>, BigDecimal> totals = new HashMap<>();
  private final Map<List<String>, Made> made = new HashMap<>();
  private final Map<List<String>, Movement> pending = new HashMap<>();
  private final Map<List<String>, MovementKind> ended = new HashMap<>();

  int trades;

  @Override
  public void putAsset(Asset asset) {
    assets.put(asset.getCode(), asset);
  }

  @Override
  public boolean putInstrument(Instrument terms) {
    ModelMarket market = markets.computeIfAbsent(terms.getSymbol(), s -> new ModelMarket(terms));
    Instrument before = market.terms;
    market.terms = terms;
    if (costsVenue(market)) {
      market.terms = before;
      return false;
    }
    if (market.delisted) {
      market.delisted = false;
      market.book.setPhase(Phase.OPEN);
    }
    return true;
  }

  @Override
  public boolean setFees(String symbol, String account, FeeRates rates) {
    ModelMarket market = markets.get(symbol);
    FeeRates before = market.accountRates.get(number(account));
    market.accountRates.compute(number(account), (key, old) -> rates);
    if (costsVenue(market)) {
      market.accountRates.compute(number(account), (key, old) -> before);
      return false;
    }
    return true;
  }

  private static boolean costsVenue(ModelMarket market) {
    List<FeeRates> all = new ArrayList<>(market.accountRates.values());
    all.add(market.instrumentRates());
    return all.stream()
        .anyMatch(
            one ->
                all.stream()
                    .anyMatch(
                        taker ->
                            taker.getTakerFeePpm()
                                    + Math.min(one.getMakerFeePpm(), one.getTakerFeePpm())
                                < 0));
  }

  @Override
  public void setSuspended(String account, boolean suspend) {
    if (suspend) {
      suspended.add(account);
      markets.values().forEach(market -> market.book.cancelAll(number(account), null));
    } else {
      suspended.remove(account);
    }
  }

  @Override
  public void delist(String symbol) {
    markets.get(symbol).book.cancelAll();
    markets.get(symbol).delisted = true;
  }

  @Override
  public RequestAnswer submit(Request given) {
    ModelMarket market = markets.get(given.getSymbol());
    String name = given.getAccount();
    if (market.delisted || (!given.hasSetPhase() && suspended.contains(name))) {
      return new RequestAnswer(
          market.delisted ? REJECT_REASON_DELISTED : REJECT_REASON_ACCOUNT_SUSPENDED);
    }
    int account = number(name);
    Request.Builder request = given.toBuilder();
    if (!given.getPlace().getSpend().isEmpty()) {
      long quantity = quantityToSpend(market, account, given.getPlace());
      if (quantity == 0 && market.book.phase() == Phase.OPEN) {
        return new RequestAnswer(REJECT_REASON_SPEND_BUYS_NOTHING);
      }
      request.getPlaceBuilder().setQuantity(Math.max(quantity, market.terms.getLot()));
    }
    Attempt attempt = market.attempt(account, request.build());
    if (attempt.verdict != Verdict.ACCEPTED) {
      return new RequestAnswer(RejectReason.valueOf("REJECT_REASON_" + attempt.verdict));
    }
    Terms order = attempt.entered;
    if (order != null) {
      if (order.buys() && order.price() == null && order.waiting()) {
        return new RequestAnswer(REJECT_REASON_BUY_STOP_NEEDS_LIMIT);
      }
      String asset = assetPaid(market, order);
      BigDecimal needed = needed(market, attempt);
      BigDecimal free = free(name, asset);
      for (Terms old : market.liveOrders(account)) {
        if (old.key().equals(order.key()) && old.buys() == order.buys()) {
          free = free.add(hold(old, market.orderRates.get(old.key())));
        }
      }
      if (free.compareTo(needed) < 0) {
        return new RequestAnswer(REJECT_REASON_INSUFFICIENT_FUNDS, shortfall(asset, needed, free));
      }
      market.orderRates.put(order.key(), market.ratesOf(account));
    }
    market.book = attempt.copy;
    attempt.matches.forEach(match -> settle(market, match));
    return new RequestAnswer(REJECT_REASON_UNSPECIFIED);
  }

  /** Buys one lot at a time, from the best price on, for as long as the money lasts. */
  private static long quantityToSpend(ModelMarket market, int account, Place place) {
    boolean meetsOwn =
        place.getSelfTradePrevention() == SelfTradePrevention.SELF_TRADE_PREVENTION_NONE;
    long lot = market.terms.getLot();
    List<BigDecimal> lots = new ArrayList<>();
    market.book.resting(
        Side.SELL,
        Long.MIN_VALUE,
        0,
        order -> {
          for (long i = 0; i < order.open() && (meetsOwn || order.account() != account); i += lot) {
            lots.add(market.price(order.price()).multiply(market.quantity(lot)));
          }
          return true;
        });
    BigDecimal left = new BigDecimal(place.getSpend());
    long quantity = 0;
    for (BigDecimal notional : lots) {
      left =
          left.subtract(notional)
              .subtract(rate(notional, market.ratesOf(account).getTakerFeePpm()));
      quantity += left.signum() < 0 ? 0 : lot;
    }
    return quantity;
  }

  private static BigDecimal needed(ModelMarket market, Attempt attempt) {
    Terms order = attempt.entered;
    FeeRates rates = market.ratesOf(order.key().account());
    if (!order.buys() || order.price() != null) {
      return hold(order, rates);
    }
    BigDecimal notional =
        attempt.matches.stream()
            .filter(match -> match.buy().equals(order.key()))
            .map(match -> match.price().multiply(match.quantity()))
            .reduce(ZERO, BigDecimal::add);
    return notional.add(fee(notional, rates.getTakerFeePpm()));
  }

  private static BigDecimal hold(Terms order, FeeRates rates) {
    if (!order.buys()) {
      return order.open();
    }
    BigDecimal notional = order.price().multiply(order.open());
    int ppm = Math.max(0, Math.max(rates.getMakerFeePpm(), rates.getTakerFeePpm()));
    return notional.add(rate(notional, ppm)).setScale(18, RoundingMode.UP);
  }

  private void settle(ModelMarket market, Match match) {
    trades++;
    BigDecimal notional = match.price().multiply(match.quantity());
    for (int sign : new int[] {1, -1}) {
      ModelMarket.OrderKey order = sign > 0 ? match.buy() : match.sell();
      FeeRates rates = market.orderRates.get(order);
      boolean maker = match.by() == (sign > 0 ? Aggressor.SELL : Aggressor.BUY);
      BigDecimal fee = fee(notional, maker ? rates.getMakerFeePpm() : rates.getTakerFeePpm());
      String account = accounts.get(order.account());
      add(account, market.terms.getBase(), match.quantity().multiply(BigDecimal.valueOf(sign)));
      add(
          account,
          market.terms.getQuote(),
          notional.multiply(BigDecimal.valueOf(-sign)).subtract(fee));
      add(FEES, market.terms.getQuote(), fee);
    }
  }

  private static BigDecimal fee(BigDecimal notional, int ppm) {
    return rate(notional, ppm).setScale(18, RoundingMode.DOWN);
  }

  private static BigDecimal rate(BigDecimal notional, int ppm) {
    return notional.multiply(BigDecimal.valueOf(ppm, 6));
  }

  private static String assetPaid(ModelMarket market, Terms order) {
    return order.buys() ? market.terms.getQuote() : market.terms.getBase();
  }

  @Override
  public SubmitMovementResponse submit(Movement given) {
    Asset asset = assets.get(given.getAsset());
    if (asset == null) {
      return response(REJECT_REASON_UNKNOWN_ASSET);
    }
    List<String> id = List.of(given.getAsset(), given.getId());
    MovementKind kind = given.getKind();
    if (kind == MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL
        || kind == MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL) {
      return endWithdrawal(id, kind);
    }
    BigDecimal amount = new BigDecimal(given.getAmount());
    if (amount.signum() <= 0) {
      return response(REJECT_REASON_AMOUNT_NOT_POSITIVE);
    }
    if (amount.stripTrailingZeros().scale() > asset.getScale()) {
      return response(REJECT_REASON_AMOUNT_TOO_PRECISE);
    }
    Movement terms = given.toBuilder().setAmount(text(amount)).build();
    Made first = made.get(id);
    if (first != null) {
      return first.terms.equals(terms)
          ? first.response.toBuilder().setRepeated(true).build()
          : response(REJECT_REASON_MOVEMENT_ID_REUSED);
    }
    if (kind == MovementKind.MOVEMENT_KIND_DEPOSIT
        && supply(asset.getCode()).add(amount).compareTo(MOST) > 0) {
      return response(REJECT_REASON_AMOUNT_TOO_LARGE);
    }
    made.put(id, new Made(terms, move(id, terms, amount)));
    return made.get(id).response;
  }

  private SubmitMovementResponse move(List<String> id, Movement terms, BigDecimal amount) {
    String account = terms.getAccount();
    String asset = terms.getAsset();
    BigDecimal free = free(account, asset);
    if (terms.getKind() == MovementKind.MOVEMENT_KIND_DEPOSIT) {
      add(account, asset, amount);
    } else if (free.compareTo(amount) < 0) {
      return response(REJECT_REASON_INSUFFICIENT_FUNDS).toBuilder()
          .setShortfall(shortfall(asset, amount, free))
          .build();
    } else if (terms.getKind() == MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL) {
      pending.put(id, terms);
    } else {
      add(account, asset, amount.negate());
      if (terms.getKind() == MovementKind.MOVEMENT_KIND_TRANSFER) {
        add(terms.getToAccount(), asset, amount);
      }
    }
    return response(REJECT_REASON_UNSPECIFIED);
  }

  private SubmitMovementResponse endWithdrawal(List<String> id, MovementKind kind) {
    if (ended.containsKey(id)) {
      return ended.get(id) == kind
          ? SubmitMovementResponse.newBuilder().setRepeated(true).build()
          : response(REJECT_REASON_WITHDRAWAL_ALREADY_ENDED);
    }
    Movement withdrawal = pending.remove(id);
    if (withdrawal == null) {
      return response(REJECT_REASON_UNKNOWN_WITHDRAWAL);
    }
    ended.put(id, kind);
    if (kind == MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL) {
      add(
          withdrawal.getAccount(),
          withdrawal.getAsset(),
          new BigDecimal(withdrawal.getAmount()).negate());
    }
    return response(REJECT_REASON_UNSPECIFIED);
  }

  @Override
  public List<Balance> balances(String account) {
    return assets.keySet().stream()
        .map(
            asset ->
                Balance.newBuilder()
                    .setAsset(asset)
                    .setFree(text(free(account, asset)))
                    .setHeld(text(held(account, asset)))
                    .build())
        .filter(balance -> !balance.getFree().equals("0") || !balance.getHeld().equals("0"))
        .toList();
  }

  BigDecimal supply(String asset) {
    return totals.entrySet().stream()
        .filter(total -> total.getKey().get(1).equals(asset))
        .map(Map.Entry::getValue)
        .reduce(ZERO, BigDecimal::add);
  }

  BigDecimal free(String account, String asset) {
    return totals.getOrDefault(List.of(account, asset), ZERO).subtract(held(account, asset));
  }

  private BigDecimal held(String account, String asset) {
    BigDecimal held = ZERO;
    for (ModelMarket market : markets.values()) {
      for (Terms order : market.liveOrders(number(account))) {
        if (assetPaid(market, order).equals(asset)) {
          held = held.add(hold(order, market.orderRates.get(order.key())));
        }
      }
    }
    return pending.values().stream()
        .filter(each -> each.getAccount().equals(account) && each.getAsset().equals(asset))
        .map(each -> new BigDecimal(each.getAmount()))
        .reduce(held, BigDecimal::add);
  }

  private void add(String account, String asset, BigDecimal amount) {
    totals.merge(List.of(account, asset), amount, BigDecimal::add);
  }

  private int number(String account) {
    if (!accounts.contains(account)) {
      accounts.add(account);
    }
    return accounts.indexOf(account);
  }

  private static SubmitMovementResponse response(RejectReason reason) {
    return SubmitMovementResponse.newBuilder().setRejectReason(reason).build();
  }

  private static Shortfall shortfall(String asset, BigDecimal needed, BigDecimal free) {
    return Shortfall.newBuilder()
        .setAsset(asset)
        .setNeeded(text(needed))
        .setFree(text(free))
        .build();
  }

  static String text(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }
}

package dev.outcry.matcher.market;

import com.google.common.math.LongMath;
import dev.outcry.book.CreditCheck;
import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.matcher.ledger.Amount;
import dev.outcry.matcher.ledger.AssetLedger;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.ledger.LocalBalance;
import dev.outcry.v1.FeeRates;
import dev.outcry.v1.Instrument;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The money of one funded market: it checks orders, holds what they could cost, and settles trades.
 *
 * <p>An order's hold is a function of its side, price, open quantity and fee tier, and is stored
 * nowhere. Whenever one of those changes, the old hold is released and the new one is taken. Holds
 * round up and fees toward zero, so a fill never costs more than it releases.
 */
final class Settlement implements CreditCheck {
  /** What a refused order lacked. {@code replaced} is the hold that it would have released. */
  record Lack(AssetLedger asset, BigInteger needed, BigInteger replaced) {}

  private static final int MILLION = 1_000_000;

  final FeeSchedule fees;
  final AssetLedger base;
  final AssetLedger quote;

  /** Set when {@link #covers} refuses. */
  @Nullable Lack lack;

  private final InstrumentMarket market;

  // What one unit of quantity, and one of notional, is as an amount.
  private final long baseUnit;
  private final long quoteUnit;

  // As an amount, a fee is notional * ppm * ppmMultiplier / ppmDivisor. One of the two is 1.
  private final long ppmMultiplier;
  private final int ppmDivisor;

  private final Amount amount = new Amount();
  private final Amount other = new Amount();
  private @Nullable LocalBalance venue;

  Settlement(InstrumentMarket market, Ledger ledger, List<FeeRates> savedTiers) {
    this.market = market;
    Instrument terms = market.terms();
    fees = new FeeSchedule(savedTiers, InstrumentTerms.feeRates(terms));
    base = ledger.obtain(terms.getBase());
    quote = ledger.obtain(terms.getQuote());
    baseUnit = LongMath.pow(10, Amounts.PLACES - terms.getQuantityScale());
    quoteUnit = baseUnit / LongMath.pow(10, terms.getPriceScale());
    ppmMultiplier = Math.max(1, quoteUnit / MILLION);
    ppmDivisor = (int) Math.max(1, MILLION / quoteUnit);
    base.addHoldSource(visitor -> forEachHold(Side.SELL, visitor));
    quote.addHoldSource(visitor -> forEachHold(Side.BUY, visitor));
  }

  @Override
  public boolean covers(
      int account,
      Side side,
      boolean atMarket,
      long open,
      long notional,
      @Nullable Order replaced) {
    MarketAccount owner = market.accounts.get(account);
    FeeRates rates = fees.tiers.get(fees.tierOf(owner));
    if (side == Side.SELL) {
      amount.setProduct(open, baseUnit);
    } else if (atMarket) {
      withFee(notional, rates.getTakerFeePpm(), /* roundUp= */ false, amount);
    } else {
      buyHold(notional, rates, amount);
    }
    if (replaced != null && replaced.side() == side) {
      amount.subtract(holdOf(replaced, replaced.open(), other));
    } else {
      other.setProduct(0, 0);
    }
    LocalBalance balance = find(owner, side);
    if (balance == null ? amount.isZero() : !balance.free.isLessThan(amount)) {
      return true;
    }
    lack = new Lack(assetPaidBy(side), amount.add(other).value(), other.value());
    return false;
  }

  /** Returns what a new order would hold, given a notional that fits in 64 bits. */
  BigInteger holdFor(String account, Side side, long notional, long quantity) {
    FeeRates rates = fees.tiers.get(fees.tierOf(market.findAccount(account)));
    return (side == Side.SELL
            ? amount.setProduct(quantity, baseUnit)
            : buyHold(notional, rates, amount))
        .value();
  }

  /** Returns the largest notional that an amount pays for, with the account's taker fee. */
  long notionalFor(MarketAccount account, BigInteger spend) {
    int ppm = Math.max(0, fees.tiers.get(fees.tierOf(account)).getTakerFeePpm());
    return spend
        .multiply(BigInteger.valueOf(ppmDivisor))
        .divide(BigInteger.valueOf(ppmMultiplier * (MILLION + ppm)))
        .min(BigInteger.valueOf(Long.MAX_VALUE))
        .longValue();
  }

  AssetLedger assetPaidBy(Side side) {
    return side == Side.BUY ? quote : base;
  }

  int feePpm(Order order, boolean maker) {
    FeeRates rates = fees.tiers.get(order.feeTier());
    return maker ? rates.getMakerFeePpm() : rates.getTakerFeePpm();
  }

  void hold(Order order) {
    if (!holdOf(order, order.open(), amount).isZero()) {
      balance(order, order.side()).hold(amount);
    }
  }

  /** Releases the hold of an order that is about to change, or has just ended. */
  void release(Order order) {
    if (!holdOf(order, order.quantity() - order.filled(), amount).isZero()) {
      balance(order, order.side()).release(amount);
    }
  }

  /** Moves the base, the quote and both fees. The orders' quantities already include the trade. */
  void settle(Order buy, Order sell, long price, long quantity, int buyPpm, int sellPpm) {
    amount.setProduct(quantity, baseUnit);
    balance(sell, Side.SELL).held.subtract(amount);
    balance(buy, Side.SELL).free.add(amount);

    long notional = Math.multiplyExact(price, quantity);
    LocalBalance buyer = balance(buy, Side.BUY);
    LocalBalance seller = balance(sell, Side.BUY);
    holdOf(buy, buy.open() + quantity, amount).subtract(holdOf(buy, buy.open(), other));
    buyer.release(amount);
    amount.setProduct(notional, quoteUnit);
    buyer.free.subtract(amount);
    seller.free.add(amount);
    charge(buyer, notional, buyPpm);
    charge(seller, notional, sellPpm);
    if (buyer.free.isNegative() || seller.free.isNegative()) {
      throw new IllegalStateException("a trade in " + market.symbol + " cost more than was held");
    }
  }

  private void charge(LocalBalance payer, long notional, int ppm) {
    if (ppm != 0) {
      if (venue == null) {
        venue = quote.obtain(Names.FEES);
      }
      amount.setProduct(notional, ppm * ppmMultiplier).divide(ppmDivisor, false);
      payer.free.subtract(amount);
      quote.toChange(venue).free.add(amount);
    }
  }

  BigInteger holdOf(Order order) {
    return holdOf(order, order.open(), amount).value();
  }

  /** A market buy holds nothing: it was checked against the book, and pays in the same command. */
  private Amount holdOf(Order order, long open, Amount into) {
    if (order.side() == Side.SELL) {
      return into.setProduct(open, baseUnit);
    }
    long notional = order.price() == OrderBook.NONE ? 0 : order.price() * open;
    return buyHold(notional, fees.tiers.get(order.feeTier()), into);
  }

  private Amount withFee(long notional, int ppm, boolean roundUp, Amount into) {
    return into.setProduct(notional, ppmMultiplier * (MILLION + Math.max(0, ppm)))
        .divide(ppmDivisor, roundUp);
  }

  private Amount buyHold(long notional, FeeRates rates, Amount into) {
    int ppm = Math.max(rates.getMakerFeePpm(), rates.getTakerFeePpm());
    return withFee(notional, ppm, /* roundUp= */ true, into);
  }

  /** Returns the owner's balance in the asset that this side pays, for changing. */
  private LocalBalance balance(Order order, Side paying) {
    MarketAccount owner = market.accounts.get(order.account());
    LocalBalance balance = find(owner, paying);
    AssetLedger asset = assetPaidBy(paying);
    return balance != null ? asset.toChange(balance) : asset.obtain(owner.name);
  }

  private @Nullable LocalBalance find(MarketAccount owner, Side paying) {
    if (paying == Side.BUY) {
      if (owner.quoteBalance == null) {
        owner.quoteBalance = quote.find(owner.name);
      }
      return owner.quoteBalance;
    }
    if (owner.baseBalance == null) {
      owner.baseBalance = base.find(owner.name);
    }
    return owner.baseBalance;
  }

  private void forEachHold(Side side, BiConsumer<String, Amount> visitor) {
    for (MarketAccount account : market.accounts) {
      market.book.ordersOf(
          account.number,
          0,
          order -> {
            if (order.side() == side) {
              visitor.accept(account.name, holdOf(order, order.open(), amount));
            }
            return true;
          });
    }
  }
}

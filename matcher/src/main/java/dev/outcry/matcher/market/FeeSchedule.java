package dev.outcry.matcher.market;

import com.google.common.collect.TreeMultiset;
import dev.outcry.book.OrderBook;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.v1.FeeRates;
import io.grpc.Status.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A funded market's fee rates: the instrument's, and accounts' own.
 *
 * <p>Each pair of rates that has ever been in force is a numbered tier, and an order carries the
 * tier under which it entered. A later change of rates therefore cannot raise a fee above its hold.
 * New rates are checked only against those now in force, so that no resting order can block a
 * change. An old order's rebate may then exceed a new fee, which is how the venue's account can
 * become negative.
 */
final class FeeSchedule {
  /** The tier of an account that pays the instrument's rates. */
  static final int NOT_SET = -1;

  final List<FeeRates> tiers = new ArrayList<>();

  private final Map<FeeRates, Integer> numbers = new HashMap<>();

  // The rates now in force, once for the instrument and once for each account that has its own.
  private final TreeMultiset<Integer> makerRates = TreeMultiset.create();
  private final TreeMultiset<Integer> takerRates = TreeMultiset.create();

  private int instrumentTier;

  FeeSchedule(List<FeeRates> savedTiers, FeeRates instrumentRates) {
    savedTiers.forEach(this::tierFor);
    instrumentTier = adopt(instrumentRates);
  }

  /** Returns the tier of the account's next order. */
  int tierOf(@Nullable MarketAccount account) {
    return account == null || account.feeTier == NOT_SET ? instrumentTier : account.feeTier;
  }

  void setInstrumentRates(FeeRates rates) throws CommandFailure {
    instrumentTier = replace(instrumentTier, rates);
  }

  /** Puts rates in force and returns their tier, with no check. */
  int adopt(FeeRates rates) {
    makerRates.add(rates.getMakerFeePpm());
    takerRates.add(rates.getTakerFeePpm());
    return tierFor(rates);
  }

  /**
   * Puts rates, if any, in force in place of a tier, which may be {@link #NOT_SET}. Returns their
   * tier. A failure changes nothing.
   */
  int replace(int tier, @Nullable FeeRates rates) throws CommandFailure {
    if (tier != NOT_SET) {
      makerRates.remove(tiers.get(tier).getMakerFeePpm());
      takerRates.remove(tiers.get(tier).getTakerFeePpm());
    }
    if (rates == null) {
      return NOT_SET;
    }
    try {
      check(rates);
    } catch (CommandFailure refusal) {
      if (tier != NOT_SET) {
        adopt(tiers.get(tier));
      }
      throw refusal;
    }
    return adopt(rates);
  }

  private void check(FeeRates rates) throws CommandFailure {
    int maker = lowest(makerRates, rates.getMakerFeePpm());
    int taker = lowest(takerRates, rates.getTakerFeePpm());
    if (InstrumentTerms.costsVenue(maker, taker)) {
      throw new CommandFailure(
          Code.FAILED_PRECONDITION,
          "a trade would cost the venue money, with a lowest maker rate of %s ppm and a lowest taker rate of %s"
              .formatted(maker, taker));
    }
    if (tiers.size() == OrderBook.MAX_FEE_TIERS && !numbers.containsKey(rates)) {
      throw new CommandFailure(
          Code.RESOURCE_EXHAUSTED,
          "an instrument can have at most "
              + OrderBook.MAX_FEE_TIERS
              + " different pairs of rates");
    }
  }

  private static int lowest(TreeMultiset<Integer> rates, int another) {
    return rates.isEmpty() ? another : Math.min(another, rates.elementSet().first());
  }

  private int tierFor(FeeRates rates) {
    return numbers.computeIfAbsent(
        rates,
        added -> {
          tiers.add(added);
          return tiers.size() - 1;
        });
  }
}

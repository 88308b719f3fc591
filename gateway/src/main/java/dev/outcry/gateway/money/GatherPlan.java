package dev.outcry.gateway.money;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Share;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What to take from other partitions so that one has an amount of an account's money free.
 *
 * @param debits how much to take from each donor
 * @param least how much must arrive for the verdict to hold
 */
record GatherPlan(Map<Integer, BigInteger> debits, BigInteger least, Verdict verdict) {
  enum Verdict {
    /** The partition will have the amount. */
    ENOUGH,
    /** It will have all of the account's free money. */
    EXHAUSTED,
    /** It will have all that is free on the partitions that answered. */
    OUT_OF_REACH,
    /** There is too little, but more is on its way between partitions. */
    IN_TRANSIT
  }

  /**
   * Takes from the richest donors first. Each gives half of its share, so that gathers are rare, or
   * more if more is missing. If there is too little, all of it is taken: smaller requests behind
   * the refused one can then use it, and the refusal can say how much was free.
   *
   * @param shares of the partitions that answered, out of {@code partitions}
   */
  static GatherPlan of(
      String account,
      Map<Integer, Share> shares,
      int partitions,
      int destination,
      BigInteger needed) {
    Share own = shares.get(destination);
    if (own == null) {
      // The request must wait for its own partition in any case, and will then ask again.
      return new GatherPlan(Map.of(), BigInteger.ZERO, Verdict.ENOUGH);
    }
    // A share of the fees can be negative, so only all of them together show what is free.
    boolean takesAll = account.equals(Names.FEES);
    BigInteger missing = needed.subtract(free(own));
    BigInteger taken = BigInteger.ZERO;
    Map<Integer, BigInteger> debits = new LinkedHashMap<>();
    for (Map.Entry<Integer, Share> donor : richestFirst(shares)) {
      BigInteger free = free(donor.getValue());
      BigInteger left = missing.subtract(taken);
      if (donor.getKey() != destination && free.signum() != 0 && (takesAll || left.signum() > 0)) {
        BigInteger amount = takesAll ? free : left.max(free.shiftRight(1)).min(free);
        debits.put(donor.getKey(), amount);
        taken = taken.add(amount);
      }
    }
    if (!takesAll && taken.compareTo(missing) >= 0) {
      return new GatherPlan(debits, missing, Verdict.ENOUGH);
    }
    if (shares.size() < partitions) {
      return new GatherPlan(debits, taken, Verdict.OUT_OF_REACH);
    }
    boolean inTransit = LogAmounts.sum(shares.values(), Share::getMovedOut).signum() != 0;
    return new GatherPlan(debits, taken, inTransit ? Verdict.IN_TRANSIT : Verdict.EXHAUSTED);
  }

  /** Returns whether the verdict already holds. */
  boolean isDone() {
    return debits.isEmpty() && verdict != Verdict.IN_TRANSIT;
  }

  private static List<Map.Entry<Integer, Share>> richestFirst(Map<Integer, Share> shares) {
    return shares.entrySet().stream()
        .sorted(Comparator.comparing(donor -> free(donor.getValue()).negate()))
        .toList();
  }

  private static BigInteger free(Share share) {
    return LogAmounts.decode(share.getFree());
  }
}

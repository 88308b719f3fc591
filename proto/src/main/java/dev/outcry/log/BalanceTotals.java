package dev.outcry.log;

import dev.outcry.log.v1.Share;
import dev.outcry.v1.Balance;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Adds the partitions' shares of one account's money up to its balances. */
public final class BalanceTotals {
  private BalanceTotals() {}

  /** Money in transit counts as free. No share may have a credit whose debit is not among them. */
  public static List<Balance> of(List<Share> shares) {
    List<Balance> balances = new ArrayList<>();
    shares.stream()
        .collect(Collectors.groupingBy(Share::getAsset, TreeMap::new, Collectors.toList()))
        .forEach(
            (asset, parts) -> {
              BigInteger free =
                  LogAmounts.sum(parts, Share::getFree)
                      .add(LogAmounts.sum(parts, Share::getMovedOut));
              BigInteger held = LogAmounts.sum(parts, Share::getHeld);
              if (free.signum() != 0 || held.signum() != 0) {
                balances.add(
                    Balance.newBuilder()
                        .setAsset(asset)
                        .setFree(LogAmounts.format(free))
                        .setHeld(LogAmounts.format(held))
                        .build());
              }
            });
    return balances;
  }
}

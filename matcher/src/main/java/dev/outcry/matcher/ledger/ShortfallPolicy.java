package dev.outcry.matcher.ledger;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Exhausted;
import dev.outcry.log.v1.Need;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Shortfall;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a request that this partition's share of the money does not cover. Other
 * partitions may have more, so the request is refused only if its command says that they do not.
 * Otherwise it does not run, and the gateway is asked to gather the money and send it again.
 */
public final class ShortfallPolicy {
  private final Map<List<String>, RejectReason> refusals = new HashMap<>();
  private boolean refusesAll;

  /** Follows this command until the next. One with no stream has nobody to ask. */
  public void start(Command command) {
    refusesAll = command.getSolePartition() || !command.hasStream();
    if (!refusals.isEmpty()) {
      refusals.clear();
    }
    for (Exhausted money : command.getExhaustedList()) {
      refusals.put(
          List.of(money.getAccount(), money.getAsset()),
          money.getOutOfReach()
              ? RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH
              : RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS);
    }
  }

  /** Returns the reason to refuse a request that lacks this money, or null to ask for it. */
  public @Nullable RejectReason refusal(String account, String asset) {
    return refusesAll
        ? RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS
        : refusals.get(List.of(account, asset));
  }

  public static Need need(String account, String asset, BigInteger amount) {
    return Need.newBuilder()
        .setAccount(account)
        .setAsset(asset)
        .setAmount(LogAmounts.encode(amount))
        .build();
  }

  public static Shortfall shortfall(String asset, BigInteger needed, BigInteger free) {
    return Shortfall.newBuilder()
        .setAsset(asset)
        .setNeeded(LogAmounts.format(needed))
        .setFree(LogAmounts.format(free))
        .build();
  }
}

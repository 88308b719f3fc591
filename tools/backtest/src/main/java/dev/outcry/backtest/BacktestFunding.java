package dev.outcry.backtest;

import static dev.outcry.log.InstrumentTerms.isFunded;

import dev.outcry.replay.venue.LocalVenue;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Makes the deposits that a backtest's input does not. Recorded orders were paid for when they were
 * placed, so their accounts get ample money, unless the input has movements of its own.
 */
final class BacktestFunding {
  /**
   * The nth account to use an asset gets an nth of this. The number of accounts is not known in
   * advance, and such shares stay within the largest supply for 200 million of them.
   */
  private static final long FIRST_SHARE = 500_000_000_000_000_000L;

  private final LocalVenue without;
  private final LocalVenue with;
  private final Map<String, Set<String>> accountsByAsset = new HashMap<>();
  private boolean inputMovesMoney;

  BacktestFunding(LocalVenue without, LocalVenue with) {
    this.without = without;
    this.with = with;
  }

  void openStrategy(String asset, BigDecimal amount) {
    with.submit(deposit(Backtest.ACCOUNT, asset, amount));
  }

  /** From now on, the input's accounts get only what its own movements give them. */
  void leaveToInput() {
    inputMovesMoney = true;
  }

  void beforeOrder(String account, Instrument terms) {
    if (inputMovesMoney || !isFunded(terms)) {
      return;
    }
    for (String asset : List.of(terms.getBase(), terms.getQuote())) {
      Set<String> funded = accountsByAsset.computeIfAbsent(asset, code -> new HashSet<>());
      if (funded.add(account)) {
        Movement share = deposit(account, asset, BigDecimal.valueOf(FIRST_SHARE / funded.size()));
        without.submit(share);
        with.submit(share);
      }
    }
  }

  private Movement deposit(String account, String asset, BigDecimal amount) {
    return Movement.newBuilder()
        .setKind(MovementKind.MOVEMENT_KIND_DEPOSIT)
        .setId("outcry:" + accountsByAsset.getOrDefault(asset, Set.of()).size())
        .setAccount(account)
        .setAsset(asset)
        .setAmount(Amounts.format(amount))
        .build();
  }
}

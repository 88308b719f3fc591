package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** Limit, market, IOC and FOK orders, their numbers and their ids. */
class MatchingRulesTest {
  @Test
  void aCancelInTheMiddleKeepsTheQueueInOrder() {
    RuleScript.check(
        """
        A1 sell 5 at 10 | accepted
        B2 sell 5 at 10 | accepted
        C3 sell 5 at 10 | accepted
        cancel B2       | B2 cancelled
        B4 sell 5 at 10 | accepted
        book            | A1 asks 5 at 10; C3 asks 5 at 10; B4 asks 5 at 10
        """);
  }

  @Test
  void aLimitStopsTheSweepAndTheRestStays() {
    RuleScript.check(
        """
        A1 buy 5 at 12  | accepted
        A2 buy 5 at 10  | accepted
        B3 sell 8 at 11 | accepted; B3 sells 5 at 12 to A1; A1 filled
        book            | A2 bids 5 at 10; B3 asks 3 at 11
        """);
  }

  @Test
  void aMarketOrderNeverRestsWhateverItsTimeInForce() {
    RuleScript.check(
        """
        A1 buy 5 market             | accepted; A1 unfilled
        A1 buy 5 market gtd until 9 | accepted; A1 unfilled
        book
        """);
  }

  @Test
  void aFokCountsOnlyPricesWithinItsLimit() {
    RuleScript.check(
        """
        A1 sell 5 at 10     | accepted
        A2 sell 5 at 11     | accepted
        B3 buy 6 at 10 fok  | accepted; B3 unfilled
        B3 buy 6 market fok | accepted; B3 buys 5 at 10 from A1; A1 filled
                            | B3 buys 1 at 11 from A2; B3 filled
        """);
  }

  @Test
  void anIdBelongsToOneAccountAndIsFreeOnceDone() {
    RuleScript.check(
        """
        A1 sell 5 at 10 | accepted
        A1 buy 5 at 10  | rejected DUPLICATE_ORDER_ID
        cancel B1       | rejected UNKNOWN_ORDER
        B1 buy 5 at 10  | accepted; B1 buys 5 at 10 from A1; A1 filled; B1 filled
        cancel A1       | rejected UNKNOWN_ORDER
        A1 sell 7 at 11 | accepted
        """);
  }

  @Test
  void zeroAndNegativePricesWorkWhenListed() {
    RuleScript.check(
        """
        A1 sell 1 at 0  | rejected PRICE_OUT_OF_RANGE
        list min_price -10
        A1 sell 1 at 0  | accepted
        A2 sell 1 at -3 | accepted
        B3 buy 2 at 0   | accepted; B3 buys 1 at -3 from A2; A2 filled
                        | B3 buys 1 at 0 from A1; A1 filled; B3 filled
        """);
  }

  @Test
  void noSumPasses64Bits() {
    RuleScript.check(
        """
        A1 buy 2 at max | rejected OVERFLOW
        A1 buy max at 1 | accepted
        B2 buy 1 at 1   | rejected OVERFLOW
        B2 sell 1 at 1  | accepted; B2 sells 1 at 1 to A1; B2 filled
        A3 buy 1 at 1   | rejected OVERFLOW
        C3 buy 1 at 1   | accepted
        """);
  }

  @Test
  void proRataRoundsDownToTheLot() {
    RuleScript.check(
        """
        list pro_rata lot 10
        A1 sell 10 at 5 | accepted
        A2 sell 10 at 5 | accepted
        A3 sell 50 at 5 | accepted
        B4 buy 30 at 5  | accepted; B4 buys 10 at 5 from A1; A1 filled
                        | B4 buys 20 at 5 from A3; B4 filled
        """);
  }

  @Test
  void proRataSharesByShownSizeNotByReserve() {
    RuleScript.check(
        """
        list pro_rata
        A1 sell 90 at 5 display 10 | accepted
        A2 sell 10 at 5            | accepted
        B3 buy 8 at 5              | accepted; B3 buys 4 at 5 from A1; B3 buys 4 at 5 from A2
                                   | B3 filled
        """);
  }
}

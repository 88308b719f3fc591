package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** Auctions, the choice of the uncross price, and the close. */
class PhaseRulesTest {
  @Test
  void aSellSurplusTakesTheLowestPrice() {
    RuleScript.check(
        """
        auction
        A1 buy 5 at 12 | accepted
        B2 sell 9 at 8 | accepted
        indicative     | 5 at 8
        """);
  }

  @Test
  void withBothSurplusesThePriceStaysWhereTheyMeet() {
    RuleScript.check(
        """
        list reference 99
        auction
        A1 buy 25 at 100 | accepted
        A2 buy 25 at 97  | accepted
        B3 sell 25 at 95 | accepted
        B4 sell 25 at 98 | accepted
        indicative       | 25 at 98
        """);
  }

  @Test
  void theLeastSurplusCanLieWhereNoOrderSits() {
    RuleScript.check(
        """
        list reference 1
        auction
        A1 buy 25 at 100 | accepted
        A2 buy 25 at 90  | accepted
        B3 sell 25 at 80 | accepted
        B4 sell 25 at 95 | accepted
        indicative       | 25 at 91
        """);
  }

  @Test
  void withNoReferenceTheMiddleRoundsDownBelowZeroToo() {
    RuleScript.check(
        """
        list tick 5 min_price -100
        auction
        A1 buy 1 at -5   | accepted
        B2 sell 1 at -20 | accepted
        indicative       | 1 at -15
        """);
  }

  @Test
  void theWholePriceRangeIsSearchedAtOnce() {
    RuleScript.check(
        """
        auction
        A1 buy 1 at max | accepted
        B2 sell 1 at 1  | accepted
        indicative      | 1 at 4611686018427387904
        """);
  }

  @Test
  void anIcebergCrossesWholeAndShowsAFreshSliceInItsOldPlace() {
    RuleScript.check(
        """
        auction
        A1 sell 50 at 10 display 10 | accepted
        B2 sell 5 at 10             | accepted
        A3 buy 35 at 10 cancel_both | accepted
        open                        | A3 and A1 cross 35 at 10; A3 filled
        book                        | A1 asks 10+5 at 10; B2 asks 5 at 10
        """);
  }

  @Test
  void postOnlyMayCrossInAnAuctionButNotAfterIt() {
    RuleScript.check(
        """
        auction
        A1 sell 2 at 10          | accepted
        B2 buy 5 at 10 post_only | accepted
        open                     | B2 and A1 cross 2 at 10; A1 filled
        A3 sell 1 at 11          | accepted
        amend B2 at 11           | rejected POST_ONLY_WOULD_TRADE
        """);
  }

  @Test
  void theCloseUncrossesThenRunsStopsThenExpiresDayOrders() {
    RuleScript.check(
        """
        auction
        A1 sell 9 at 10 day until 99 | accepted
        B2 buy 2 at 10               | accepted
        C3 buy 3 market stop 10      | accepted
        close                        | B2 and A1 cross 2 at 10; B2 filled; C3 triggered
                                     | C3 buys 3 at 10 from A1; C3 filled; A1 expired
        B4 buy 1 at 10               | rejected MARKET_HALTED
        """);
  }

  @Test
  void anAuctionThatWasHaltedUncrossesOnlyAtTheOpen() {
    RuleScript.check(
        """
        auction
        A1 sell 2 at 10 | accepted
        B2 buy 2 at 10  | accepted
        halt
        close
        open            | B2 and A1 cross 2 at 10; B2 filled; A1 filled
        """);
  }

  @Test
  void ordersExpireByInstantThenArrivalEvenInAHalt() {
    RuleScript.check(
        """
        A1 buy 1 at 5 gtd until 30          | accepted
        A2 buy 1 market stop 9 gtd until 20 | accepted
        A3 buy 1 at 6 day until 20          | accepted
        halt
        time 30                             | A2 expired; A3 expired; A1 expired
        """);
  }
}

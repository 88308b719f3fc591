package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

class NotionalRulesTest {
  @Test
  void aLowLimitDoesNotHideWhatASellWouldTrade() {
    RuleScript.check(
        """
        list max_notional 1000
        A1 buy 10 at 100    | accepted
        A2 buy 10 at 100    | accepted
        A3 buy 10 at 100    | accepted
        B4 sell 30 at 100   | rejected NOTIONAL_TOO_LARGE
        B4 sell 30 at 1     | rejected NOTIONAL_TOO_LARGE
        B4 sell 30 at 1 fok | rejected NOTIONAL_TOO_LARGE
        B4 sell 31 at 1 fok | accepted; B4 unfilled
        B4 sell 9 at 101    | accepted
        amend B4 at 1 total 30  | rejected NOTIONAL_TOO_LARGE
        replace B4 at 1 open 30 | rejected NOTIONAL_TOO_LARGE
        replace B4 at 1 open 10 | B4 has 10 open; B4 sells 10 at 100 to A1; A1 filled; B4 filled
        """);
  }

  @Test
  void whatTradesAndWhatRestsAreAdded() {
    RuleScript.check(
        """
        list max_notional 1000
        A1 sell 10 at 10  | accepted
        B2 buy 20 at 100  | rejected NOTIONAL_TOO_LARGE
        B2 buy 19 at 100  | accepted; B2 buys 10 at 10 from A1; A1 filled
        """);
  }

  @Test
  void aMarketOrderCountsEveryLevelThatItWouldReach() {
    RuleScript.check(
        """
        list max_notional 100
        A1 sell 5 at 10         | accepted
        A2 sell 2 at 50         | accepted
        B3 buy 7 market         | rejected NOTIONAL_TOO_LARGE
        B3 buy 6 market stop 20 | rejected NOTIONAL_TOO_LARGE
        B3 buy 6 market         | accepted; B3 buys 5 at 10 from A1; A1 filled
                                | B3 buys 1 at 50 from A2; B3 filled
        B4 buy 99 market        | accepted; B4 buys 1 at 50 from A2; A2 filled; B4 unfilled
        """);
  }

  @Test
  void negativePricesCountByTheirSize() {
    RuleScript.check(
        """
        list min_price -100 max_notional 100
        A1 sell 2 at -50 | accepted
        A2 sell 1 at -50 | accepted
        B3 buy 3 at 0    | rejected NOTIONAL_TOO_LARGE
        """);
  }

  @Test
  void aStopIsTestedWhenItIsPlacedAndWhenItTriggers() {
    RuleScript.check(
        """
        list max_notional 100
        A1 sell 30 at 1 stop 10 | rejected NOTIONAL_TOO_LARGE
        A1 buy 5 market stop 10 | accepted
        B2 sell 1 at 10         | accepted
        B3 sell 2 at 50         | accepted
        B4 sell 2 at 50         | accepted
        C5 buy 1 at 10          | accepted; C5 buys 1 at 10 from B2; B2 filled; C5 filled
                                | A1 triggered; A1 notional_too_large
        """);
  }

  @Test
  void aStopThatAnUncrossTriggersIsTestedToo() {
    RuleScript.check(
        """
        list max_notional 100
        auction
        A1 buy 5 market stop 10 | accepted
        B2 sell 1 at 10         | accepted
        B3 sell 2 at 50         | accepted
        B4 sell 2 at 50         | accepted
        C5 buy 1 at 10          | accepted
        open                    | C5 and B2 cross 1 at 10; C5 filled; B2 filled
                                | A1 triggered; A1 notional_too_large
        """);
  }

  @Test
  void withNoCapTheCauseIsOverflow() {
    RuleScript.check(
        """
        A1 buy 1 at max | accepted
        A2 buy 1 at max | accepted
        B3 sell 2 at 1  | rejected OVERFLOW
        """);
  }
}

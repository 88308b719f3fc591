package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** When stops trigger, and in what order they run. */
class StopRulesTest {
  @Test
  void stopsTriggeredTogetherRunByArrivalNotByPrice() {
    RuleScript.check(
        """
        A1 buy 1 at 5 stop 11 | accepted
        A2 buy 1 at 5 stop 10 | accepted
        B3 sell 1 at 11       | accepted
        C4 buy 1 at 11        | accepted; C4 buys 1 at 11 from B3; B3 filled; C4 filled
                              | A1 triggered; A2 triggered
        """);
  }

  @Test
  void anyTradeOfASweepTriggersNotOnlyTheLast() {
    RuleScript.check(
        """
        A1 sell 1 at 20 stop 10 | accepted
        B2 sell 1 at 10         | accepted
        B3 sell 5 at 12         | accepted
        C4 buy 2 at 12          | accepted; C4 buys 1 at 10 from B2; B2 filled
                                | C4 buys 1 at 12 from B3; C4 filled; A1 triggered
        """);
  }

  @Test
  void aChangeThatWouldLoseAPlaceMakesAStopArriveAnew() {
    RuleScript.check(
        """
        A1 buy 2 at 5 stop 10 | accepted
        A2 buy 2 at 5 stop 10 | accepted
        amend A1 total 3      | A1 has 3 open
        reduce A2 by 1        | A2 has 1 open
        B3 sell 2 at 10       | accepted
        C4 buy 1 at 10        | accepted; C4 buys 1 at 10 from B3; C4 filled
                              | A2 triggered; A1 triggered
        """);
  }

  @Test
  void aTriggeredStopIsNeverArmedAgain() {
    RuleScript.check(
        """
        A1 buy 1 at 5 stop 10 | accepted
        B2 sell 2 at 10       | accepted
        C3 buy 1 at 10        | accepted; C3 buys 1 at 10 from B2; C3 filled; A1 triggered
        amend A1 stop 12      | rejected INVALID_STOP
        replace A1 at 6       | A1 has 1 open
        book                  | A1 bids 1 at 6; B2 asks 1 at 10
        """);
  }

  @Test
  void aWaitingStopHoldsItsIdUntilCancelled() {
    RuleScript.check(
        """
        A1 buy 1 market stop 10 | accepted
        A1 sell 1 at 10         | rejected DUPLICATE_ORDER_ID
        cancel A1               | A1 cancelled
        A1 sell 2 at 10         | accepted
        B2 buy 1 at 10          | accepted; B2 buys 1 at 10 from A1; B2 filled
        """);
  }

  @Test
  void aReferencePriceIsNotATrade() {
    RuleScript.check(
        """
        list reference 10
        A1 buy 1 market stop 9 | accepted
        """);
  }
}

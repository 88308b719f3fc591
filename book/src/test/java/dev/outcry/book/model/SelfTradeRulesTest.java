package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** Self-trade prevention, alone and with FOK and iceberg orders. */
class SelfTradeRulesTest {
  @Test
  void byDefaultAnAccountTradesWithItself() {
    RuleScript.check(
        """
        A1 sell 5 at 10 cancel_both | accepted
        A2 buy 3 at 10              | accepted; A2 buys 3 at 10 from A1; A2 filled
        """);
  }

  @Test
  void anOwnOrderThatIsNotReachedDoesNotMatter() {
    RuleScript.check(
        """
        B1 sell 5 at 10            | accepted
        A2 sell 5 at 10            | accepted
        A3 buy 5 at 10 cancel_both | accepted; A3 buys 5 at 10 from B1; B1 filled; A3 filled
        book                       | A2 asks 5 at 10
        """);
  }

  @Test
  void cancelBothKeepsEarlierTrades() {
    RuleScript.check(
        """
        B1 sell 2 at 10            | accepted
        A2 sell 5 at 10            | accepted
        A3 buy 5 at 10 cancel_both | accepted; A3 buys 2 at 10 from B1; B1 filled
                                   | A2 self_trade; A3 self_trade
        """);
  }

  @Test
  void onlyAProRataLevelThatIsSharedPutsOwnOrdersFirst() {
    RuleScript.check(
        """
        list pro_rata
        B1 sell 3 at 10                 | accepted
        A2 sell 1 at 10                 | accepted
        A3 buy 3 at 10 cancel_incoming  | accepted; A3 self_trade
        A3 buy 4 at 10 cancel_incoming  | accepted; A3 buys 3 at 10 from B1; B1 filled
                                        | A3 self_trade
        """);
  }

  @Test
  void aDecrementCountsTheReserve() {
    RuleScript.check(
        """
        A1 sell 30 at 10 display 10 | accepted
        A2 buy 25 at 10 decrement   | accepted; A1 has 5 open; A2 self_trade
        A3 buy 8 at 10 decrement    | accepted; A1 self_trade; A3 has 3 open
        """);
  }

  @Test
  void aKilledFokCancelsNoRestingOrder() {
    RuleScript.check(
        """
        A1 sell 5 at 10                   | accepted
        B2 sell 5 at 10                   | accepted
        A3 buy 6 at 10 fok cancel_resting | accepted; A3 unfilled
        A3 buy 5 at 10 fok cancel_both    | accepted; A3 unfilled
        A3 buy 5 at 10 fok decrement      | accepted; A3 unfilled
        A3 buy 5 at 10 fok cancel_resting | accepted; A1 self_trade; A3 buys 5 at 10 from B2
                                          | B2 filled; A3 filled
        """);
  }

  @Test
  void aFokCannotCountAReserveThatWouldComeAfterItsOwnOrder() {
    RuleScript.check(
        """
        B1 sell 30 at 10 display 5         | accepted
        A2 sell 1 at 10                    | accepted
        A3 buy 6 at 10 fok cancel_incoming | accepted; A3 unfilled
        A3 buy 5 at 10 fok cancel_incoming | accepted; A3 buys 5 at 10 from B1; A3 filled
        """);
  }

  @Test
  void postOnlyIsRejectedOnMeetingItsOwnAccount() {
    RuleScript.check(
        """
        A1 sell 5 at 10                         | accepted
        A2 buy 5 at 10 post_only cancel_resting | rejected POST_ONLY_WOULD_TRADE
        """);
  }
}

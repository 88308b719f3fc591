package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** Slices, reserves and what the feed sees of them. */
class IcebergRulesTest {
  @Test
  void theFeedNeverSeesTheReserve() {
    RuleScript.check(
        """
        feed
        A1 sell 25 at 10 display 10 | accepted; ask 10 shows 10
        reduce A1 by 5              | A1 has 20 open
        B2 buy 10 at 10             | accepted; B2 buys 10 at 10 from A1; ask 10 shows 0
                                    | ask 10 shows 10; B2 filled
        """);
  }

  @Test
  void anIncomingIcebergTradesItsWholeQuantityThenShowsAFullSlice() {
    RuleScript.check(
        """
        A1 sell 13 at 10          | accepted
        B2 buy 30 at 10 display 5 | accepted; B2 buys 13 at 10 from A1; A1 filled
        book                      | B2 bids 5+12 at 10
        """);
  }

  @Test
  void aDisplayAboveTheQuantityShowsItAll() {
    RuleScript.check(
        """
        A1 sell 3 at 10 display 5 | accepted
        book                      | A1 asks 3 at 10
        """);
  }

  @Test
  void loweringTakesTheReserveFirstAndDoesNotRefreshTheSlice() {
    RuleScript.check(
        """
        A1 sell 30 at 10 display 10 | accepted
        B2 buy 4 at 10              | accepted; B2 buys 4 at 10 from A1; B2 filled
        amend A1 total 20           | A1 has 16 open
        book                        | A1 asks 6+10 at 10
        reduce A1 by 12             | A1 has 4 open
        book                        | A1 asks 4 at 10
        """);
  }

  @Test
  void aThousandSlicesAreTheMost() {
    RuleScript.check(
        """
        A1 sell 2001 at 10 display 2 | rejected TOO_MANY_SLICES
        A1 sell 2000 at 10 display 2 | accepted
        amend A1 total 2001          | rejected TOO_MANY_SLICES
        """);
  }

  @Test
  void anIcebergMustBeAbleToRest() {
    RuleScript.check(
        """
        A1 sell 9 at 10 display 2 ioc | rejected INVALID_DISPLAY
        A1 sell 9 market display 2    | rejected INVALID_DISPLAY
        """);
  }

  @Test
  void aFokCountsTheReserve() {
    RuleScript.check(
        """
        A1 sell 8 at 10 display 5 | accepted
        B2 buy 9 at 10 fok        | accepted; B2 unfilled
        B2 buy 8 at 10 fok        | accepted; B2 buys 5 at 10 from A1; B2 buys 3 at 10 from A1
                                  | A1 filled; B2 filled
        """);
  }
}

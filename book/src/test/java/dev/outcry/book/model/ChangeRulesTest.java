package dev.outcry.book.model;

import org.junit.jupiter.api.Test;

/** Reduce, amend, replace and mass cancel. */
class ChangeRulesTest {
  @Test
  void anAmendToTheFilledQuantityCancels() {
    RuleScript.check(
        """
        A1 sell 10 at 10 | accepted
        B2 buy 6 at 10   | accepted; B2 buys 6 at 10 from A1; B2 filled
        amend A1 total 6 | A1 cancelled
        """);
  }

  @Test
  void anAmendToZeroCancelsAndANegativeOneIsRejected() {
    RuleScript.check(
        """
        A1 sell 10 at 10  | accepted
        amend A1 total -1 | rejected QUANTITY_NOT_POSITIVE
        amend A1 total 0  | A1 cancelled
        """);
  }

  @Test
  void aReduceToZeroOrLessCancels() {
    RuleScript.check(
        """
        A1 sell 10 at 10 | accepted
        reduce A1 by 0   | rejected QUANTITY_NOT_POSITIVE
        reduce A1 by 11  | A1 cancelled
        """);
  }

  @Test
  void anAmendAcrossTheSpreadTrades() {
    RuleScript.check(
        """
        A1 sell 5 at 10 | accepted
        B2 buy 8 at 9   | accepted
        amend B2 at 11  | B2 has 8 open; B2 buys 5 at 10 from A1; A1 filled
        book            | B2 bids 3 at 11
        """);
  }

  @Test
  void aReplaceThatChangesNothingStillLosesThePlace() {
    RuleScript.check(
        """
        A1 buy 5 at 10 | accepted
        B2 buy 5 at 10 | accepted
        amend A1       | A1 has 5 open
        book           | A1 bids 5 at 10; B2 bids 5 at 10
        replace A1     | A1 has 5 open
        book           | B2 bids 5 at 10; A1 bids 5 at 10
        """);
  }

  @Test
  void aReplaceToTheOtherSideDoesNotMeetItsOldSelf() {
    RuleScript.check(
        """
        A1 buy 5 at 10 post_only | accepted
        replace A1 sell open 7   | A1 has 7 open
        book                     | A1 asks 7 at 10
        """);
  }

  @Test
  void aRejectedChangeLeavesTheOriginalInItsPlace() {
    RuleScript.check(
        """
        A1 buy 5 at 9 post_only | accepted
        B2 buy 5 at 9           | accepted
        C3 sell 5 at 10         | accepted
        amend A1 at 10          | rejected POST_ONLY_WOULD_TRADE
        replace A1 open 0       | rejected QUANTITY_NOT_POSITIVE
        book                    | A1 bids 5 at 9; B2 bids 5 at 9; C3 asks 5 at 10
        """);
  }

  @Test
  void aMassCancelGoesByArrivalAndTakesWaitingStops() {
    RuleScript.check(
        """
        A1 buy 1 at 5           | accepted
        A2 buy 1 market stop 20 | accepted
        A3 buy 1 at 7           | accepted
        A4 sell 1 at 9          | accepted
        B5 buy 1 at 5           | accepted
        cancel_all A buy        | A1 cancelled; A2 cancelled; A3 cancelled
        book                    | B5 bids 1 at 5; A4 asks 1 at 9
        """);
  }
}

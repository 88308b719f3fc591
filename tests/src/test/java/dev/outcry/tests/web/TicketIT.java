package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ARROW_UP;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.Market;
import dev.outcry.v1.Phase;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The ticket sends the order that the user sees and meant, or says that it sent nothing. */
class TicketIT extends OwnPage {
  private final String forAlice = " for " + alice.name();

  @Test
  void aNewNumberReplacesTheLastOne() {
    bob.submit(market.buy("1").limit("99.00"));
    openAsAlice();
    browser.press("b", "10", TAB, "98", ENTER);
    browser.expectResult("10 resting.");

    browser.press("97", ENTER);
    browser.expect("#bids .price", "99.00", "98.00", "97.00");
    browser.expect("#send:enabled", "Buy 10 " + symbol + " at 97.00" + forAlice);
    browser.click("#bids .price");
    browser.press("5", ENTER);
    browser.expectResult("5 resting.");
    browser.click("#price");
    browser.press("96");
    browser.click("#quantity");
    browser.press("7", ENTER);
    browser.expectResult("7 resting.");

    assertThat(openOrders(alice))
        .map(order -> order.substring(symbol.length() + 1))
        .containsExactly("10 at 9800", "10 at 9700", "5 at 9900", "7 at 9600");
  }

  @Test
  void keysTypedWhileTheNextInstrumentLoadsAllCount() {
    String next = symbol + "-NEXT";
    listInCents(next);
    openAsAlice();
    browser.type("#find", symbol + "-");
    browser.expect("#instruments a", next);
    browser.type("#price", "55");
    browser.holdCalls("stream");

    browser.press("]", "b", "1");
    assertThat(browser.values("#quantity, #price")).containsExactly("1", "");
    browser.releaseCalls();
    browser.expect("#symbol", next);
    browser.press("25", TAB, "100", ENTER);

    browser.expectResult("125 resting.");
    assertThat(openOrders(alice)).containsExactly(next + " 125 at 10000");
  }

  @Test
  void findOpensTheWholeSymbolAndNoOrderGoesToTheOldOneMeanwhile() {
    String wanted = "B" + symbol;
    listInCents("A" + wanted);
    Market found = listInCents(wanted);
    openAsAlice();
    browser.holdCalls("instruments");

    browser.press("/", wanted.toLowerCase(Locale.ROOT), ENTER, "b", "3", TAB, "9", ENTER);
    browser.expectResult("Not sent: Choose a market.");
    browser.releaseCalls();
    browser.expect("#symbol", wanted);
    browser.press(ENTER);
    browser.expectResult("3 resting.");
    assertThat(openOrders(alice)).containsExactly(wanted + " 3 at 900");

    found.delist();
    browser.press("/", wanted);
    browser.expect("#instruments tr", wanted + " – delisted", "A" + wanted + " –");
  }

  @Test
  void aPriceOnShowAlwaysCounts() {
    bob.submit(market.sell("9").limit("101.00"));
    bob.submit(market.buy("9").limit("99.00"));
    openAsAlice();
    browser.press("b", "2", TAB, "95");

    browser.click("#kind [value=MARKET]");
    browser.expect("#send", "Buy 2 " + symbol + " at market" + forAlice);
    assertThat(browser.values("#price")).containsExactly("");
    browser.click("#bids .price");
    browser.expect("#send", "Buy 2 " + symbol + " at 99.00" + forAlice);
    browser.click("#kind [value=MARKET]");
    browser.press("s", "3", TAB, "102", ENTER);

    browser.expectResult("3 resting.");
    assertThat(openOrders(alice)).containsExactly(symbol + " 3 at 10200");
  }

  @Test
  void aStopOrDisplayStaysOnlyToBeCorrected() {
    openAsAlice();
    browser.press("b", "10", TAB, "100", TAB, TAB, "99.99", TAB, "2", ENTER);
    browser.expectResult("Rejected: The stop price 99.99 must be a multiple of the tick, 0.05.");
    browser.type("#stop", "99");
    browser.expect("#send", "Buy 10 " + symbol + " at 100.00, stop 99.00, show 2" + forAlice);
    browser.press(ENTER);
    browser.expectResult("10 waiting for the stop.");

    browser.press(ENTER);
    browser.expectResult("Not sent: Quantity is missing");
    browser.press("b", "4", TAB, "90", ENTER);

    browser.expectResult("4 resting.");
    assertThat(alice.openOrders().get(1)).matches(o -> !o.hasStopPrice() && o.getDisplay() == 0);
  }

  @Test
  void anArrowStartsAnEmptyPriceWhereItWouldNotTrade() {
    openAsAlice();
    browser.press("s", "1", TAB, ARROW_UP, ENTER);
    browser.expectResult("Not sent: Price is missing");

    bob.submit(market.buy("9").limit("99.00"));
    browser.expect("#bids .price", "99.00");
    browser.press(ARROW_UP, ENTER);

    browser.expectResult("1 resting.");
    assertThat(openOrders(alice)).containsExactly(symbol + " 1 at 9905");
  }

  @Test
  void aClickStraightFromTheAccountFieldSendsForThatAccount() {
    openAsAlice();
    browser.press("s", "10", TAB, "100", ENTER);
    browser.expectResult("10 resting.");
    browser.press("b");
    browser.type("#account", bob.name());
    String order = "Buy 10 " + symbol + " at 100.00 for " + bob.name();
    browser.expect("#send", order);

    browser.click("#send");

    browser.expectResult("Bought 10 " + symbol + " at 100.00.");
    assertThat(browser.texts("#outcome .request"))
        .singleElement()
        .asString()
        .matches("\\d\\d:\\d\\d:\\d\\d \\Q" + order + "\\E");
    browser.expectWithin("#fills", "bought 10 at 100.00");
    assertThat(bob.position(symbol).orElseThrow().getQuantity()).isEqualTo(10);
  }

  @Test
  void aDoubtStaysNamedThroughACancelAndAReloadAndRunsOnce() {
    bob.submit(market.sell("100").limit("100.00"));
    alice.submit(market.buy("1").limit("90.00"));
    openAsAlice();
    browser.expectWithin("#orders", "90.00");
    browser.loseAnswers("place");
    String order = "Buy 3 " + symbol + " at 100.00" + forAlice;

    browser.press("b", "3", TAB, "100", ENTER);
    browser.expectWithin("#doubt", order + " Outcome unknown");
    browser.press(ENTER);
    browser.expectResult("Not sent: The last order has no outcome yet.");
    browser.click("#orders button");
    browser.expectResult("Cancelled the order.");
    browser.expectWithin("#doubt", order + " Outcome unknown");
    browser.reload();
    browser.expectWithin("#doubt", order + " Outcome unknown");
    browser.click("#retry");

    browser.expectResult("Bought 3 " + symbol + " at 100.00.");
    browser.expect("#doubt");
    assertThat(alice.position(symbol).orElseThrow().getQuantity()).isEqualTo(3);
  }

  @Test
  void anOrderThatIsOnItsWayAtAReloadBecomesADoubt() {
    openAsAlice();
    browser.holdCalls("submit");
    browser.press("b", "3", TAB, "100", ENTER);
    browser.expectResult("Sending…");

    browser.reload();
    browser.expectWithin("#doubt", "Buy 3 " + symbol + " at 100.00" + forAlice);
    browser.click("#give-up");

    browser.expectResult("It may have run. Check your orders and position.");
    browser.expect("#send:enabled", "Buy " + symbol + forAlice);
  }

  @Test
  void takesNoOrderThatTheMarketWouldRefuseAndSaysWhy() {
    openAsAlice();
    browser.press("b", "1", TAB, "100");
    String order = "Buy 1 " + symbol + " at 100.00" + forAlice;

    market.setPhase(Phase.PHASE_HALT);
    browser.expect("#send:disabled, #obstacle", order, symbol + " is halted.");
    browser.press(ENTER);
    browser.expectResult("Not sent: " + symbol + " is halted.");
    market.setPhase(Phase.PHASE_CLOSE);
    browser.expect("#send:disabled, #obstacle", order, symbol + " is closed.");
    market.setPhase(Phase.PHASE_AUCTION);
    browser.expect("#send:enabled, #obstacle", order, "");
    market.delist();
    browser.expect("#send:disabled, #obstacle", order, symbol + " is delisted.");
  }
}

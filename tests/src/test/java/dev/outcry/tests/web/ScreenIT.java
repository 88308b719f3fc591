package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ARROW_UP;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.Market;
import dev.outcry.tests.api.Relay;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Phase;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The page in a real browser, used as a person would use it. */
class ScreenIT extends OwnPage {
  @Test
  void placesAnOrderByKeyboardSeesTheFillAndCancelsTheRest() {
    bob.submit(market.sell("4").limit("100.50"));
    openAsAlice();

    browser.press("b", "10", TAB, "100.95", ARROW_UP, ENTER);

    browser.expectResult("Bought 4 " + symbol + " at 100.50. 6 resting.");
    browser.expect("#orders tr", symbol + " buy 101.00 6 4 gtc Cancel Change");
    browser.expect("#positions tr", symbol + " 4 100.500 0.00 0.00 0.00");
    browser.expectWithin("#fills", "bought 4 at 100.50 taker");
    browser.expectWithin("#tape", "100.50 4");
    browser.expect("#bids .level > span", "6", "101.00", "6", "1");
    browser.expectWithin("#nodes", "matcher");

    bob.submit(market.sell("1").limit("101.00"));
    browser.expectWithin("#fills", "bought 1 at 101.00 maker");
    browser.expect("#positions tr", symbol + " 5 100.600 2.00 0.00 0.00");
    browser.click("#orders button");
    browser.expect("#orders tr");
    assertThat(alice.openOrders()).isEmpty();
  }

  @Test
  void showsOrdersQueueCancelAndGetSweptAndThenAnAuction() {
    openAsAlice();
    for (int id = 1; id <= 3; id++) {
      bob.submit(market.sell(id + "0").limit("100.00").id(id));
    }
    browser.expect("#asks .order:not(.arrived)", "10", "20", "30");
    // A mark lasts a moment, so the page itself notes each one.
    browser.run(
        """
        window.marks = {};
        new MutationObserver(() => {
          for (const block of document.querySelectorAll('#asks :is(.traded, .cancelled)')) {
            marks[block.title] = block.classList[1];
          }
        }).observe(document.body, {subtree: true, attributes: true});
        """);

    bob.submit(market.cancel(2));
    alice.submit(market.buy("15").atMarket());

    Map<String, String> marks = Map.of("10", "traded", "20", "cancelled", "25", "traded");
    Browser.eventually(() -> assertThat(browser.run("return marks")).isEqualTo(marks));
    browser.expect("#asks .order", "25");

    market.setPhase(Phase.PHASE_AUCTION);
    alice.submit(market.buy("7").limit("100.00"));
    browser.expect("#phase", "AUCTION");
    browser.expectWithin("#figures", "Indicative 7 at 100.00");
  }

  @Test
  void keepsEveryDigitAndNeverRounds() {
    String huge = SharedExchange.unique("HUGE");
    var terms = Instrument.newBuilder().setSymbol(huge).setPriceScale(4).setMaxPrice(1L << 61);
    Market wide = list(terms);
    alice.submit(wide.sell("1").limit("200000000000000.0003").id(Long.MAX_VALUE));
    openAsAlice(SharedExchange.get().http(), huge);
    browser.expect("#asks .price", "200000000000000.0003");
    browser.expectWithin("#orders", "200000000000000.0003");
    browser.click("#orders button");
    browser.expect("#orders tr");

    browser.press("b", "1", TAB, "1.00001", ENTER);
    browser.expectResult("Not sent: Price has more than 4 decimal places");
    browser.type("#price", "1,000", ENTER);
    browser.expectResult("Not sent: Price is not a plain decimal: 1,000");
    browser.type("#price", "900719925474.0993", ENTER);
    browser.expect("#bids .price", "900719925474.0993");
    assertThat(alice.openOrders()).singleElement().matches(o -> o.getPrice() == (1L << 53) + 1);
  }

  @Test
  void saysWhenEitherConnectionIsLostAndCatchesUp() throws Exception {
    try (var toGateway = new Relay();
        var web =
            new InProcess(Map.of(), "web", "--http-port", 0, "--server", toGateway.address());
        var toWeb = new Relay(web.http())) {
      openAsAlice(toWeb.address(), symbol);
      int resting = 0;
      for (Relay link : new Relay[] {toWeb, toGateway}) {
        link.cut();
        browser.expect("#connection", "Reconnecting");
        browser.expectWithin("#notice", "Prices are out of date");
        browser.expect("#send:enabled");
        alice.submit(market.buy("1").limit("99.00"));
        link.mend();

        browser.expect("#connection", "Live");
        String size = String.valueOf(++resting);
        browser.expect("#bids .level > span", size, "99.00", size, size);
      }
    }
  }

  @Test
  void showsMarkupAsText() {
    String markup = "<img onload=alert(1)>";
    openAsAlice();

    browser.type("#quantity", markup, ENTER);
    browser.expectWithin("#outcome", markup);
    browser.type("#find", markup);
    browser.expect("#instruments-note", "Nothing matches " + markup);
    browser.run("location.hash = new URLSearchParams({symbol: arguments[0]})", markup);
    browser.expect("#cancel-all", "Cancel all " + markup);
    browser.expect("#connection", "Reconnecting");

    assertThat(browser.run("return document.images.length")).as("only the logo").isEqualTo(1L);
  }
}

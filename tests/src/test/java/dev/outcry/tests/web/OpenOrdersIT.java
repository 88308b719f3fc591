package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.v1.Order;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Cancelling and changing orders from their list. */
class OpenOrdersIT extends OwnPage {
  private static final int ROW_PX = 18;
  private static final String PRICES = "#orders td:nth-child(3)";

  @Test
  void clicksDownTheColumnCancelTheOrdersThatWereThere() {
    openWithFourOrders();
    browser.pointAt("#orders button").click().perform();
    browser.expect(PRICES, "92.00", "93.00", "94.00");

    browser.mouse().moveByOffset(0, ROW_PX).click().moveByOffset(0, ROW_PX).click().perform();

    browser.expect(PRICES, "94.00");
    assertThat(openIds()).containsExactly(4L);
  }

  @Test
  void clicksOnOneSpotCancelOneOrderEachButADoubleClickCountsOnce() {
    openWithFourOrders();
    browser.pointAt("#orders button").perform();
    // WebDriver cannot choose a click's count or time, so these are made in the page.
    browser.run(
        """
        const {x, y} = document.querySelector('#orders button').getBoundingClientRect();
        window.clickSpot = (detail, ms) => document.elementFromPoint(x + 9, y + 9).dispatchEvent(
          Object.defineProperty(new MouseEvent('click', {detail}), 'timeStamp', {value: ms}));
        """);

    browser.run("clickSpot(1, 1000)");
    browser.expect(PRICES, "92.00", "93.00", "94.00");
    browser.run("clickSpot(2, 1150)");
    browser.expect("#orders button:disabled");
    assertThat(openIds()).containsExactly(2L, 3L, 4L);

    browser.run("clickSpot(2, 1300)");
    browser.expect(PRICES, "93.00", "94.00");
    browser.run("clickSpot(3, 1450)");
    browser.expect(PRICES, "94.00");
  }

  @Test
  void anOrderThatEndsElsewhereMovesNoOtherUnderThePointer() {
    openWithFourOrders();
    browser.pointAt("#orders tr:nth-child(2) button").perform();
    alice.submit(market.cancel(1));
    browser.expect(PRICES, "92.00", "93.00", "94.00");

    browser.mouse().click().perform();

    browser.expect(PRICES, "93.00", "94.00");
  }

  @Test
  void aChangeSetsTheTotalWhateverFillsMeanwhile() {
    alice.submit(market.buy("10").limit("100.00").id(1));
    openAsAlice();
    openChange();

    browser.press("3", TAB, "99");
    bob.submit(market.sell("4").atMarket());
    browser.expectWithin("#change-order", "of which 4 filled");
    browser.press(ENTER);
    browser.expect("#change-obstacle", "The total must be more than the 4 already filled");
    browser.type("#change-quantity", "12");
    browser.expect("#change-send", "Change to buy 12 " + symbol + " at 99.00 for " + alice.name());
    browser.press(ENTER);
    browser.expectResult("Changed the order. 4 filled in all. 8 resting.");
    browser.expect("#orders tr", symbol + " buy 99.00 8 4 gtc Cancel Change");

    openChange();
    bob.submit(market.sell("8").atMarket());
    browser.expect(
        "#change-send:disabled, #change-obstacle", "Change", "The order is no longer open.");
  }

  @Test
  void loweringAnIcebergKeepsItsPlace() {
    alice.submit(market.buy("10").limit("100.00").iceberg("2").id(1));
    bob.submit(market.buy("5").limit("100.00"));
    openAsAlice();
    openChange();

    browser.press("6", ENTER);

    browser.expectResult("Changed the order. 6 resting.");
    assertThat(alice.order(symbol, 1).orElseThrow().getOrdersAhead()).isZero();
  }

  private void openChange() {
    browser.expect("#orders button", "Cancel", "Change");
    browser.click("#orders button:last-child");
  }

  private void openWithFourOrders() {
    for (int id = 1; id <= 4; id++) {
      alice.submit(market.buy("1").limit("9" + id).id(id));
    }
    openAsAlice();
    browser.expect(PRICES, "91.00", "92.00", "93.00", "94.00");
  }

  private List<Long> openIds() {
    return alice.openOrders().stream().map(Order::getOrderId).toList();
  }
}

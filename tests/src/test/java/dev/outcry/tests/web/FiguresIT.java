package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;

import dev.outcry.client.Market;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Instrument;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the page shows is whole, current and true. */
class FiguresIT extends OwnPage {
  @Test
  void theDepthChartEndsWithTheLastLevelThatItKnows() {
    IntStream.rangeClosed(1, 70)
        .mapToObj(i -> bob.submitAsync(market.buy("1").limit(BigDecimal.valueOf(500 - i))))
        .toList()
        .forEach(CompletableFuture::join);
    for (String price : List.of("501", "700")) {
      bob.submit(market.sell("1").limit(price));
    }

    openAsAlice();

    browser.expect("#depth-range", "Only 440.00 to 700.10");
  }

  @Test
  void aPositionOutsideTheListKeepsItsProfitAndASuspensionComesAndGoes() {
    Market other = listInCents(SharedExchange.unique("OTHER"));
    bob.submit(other.sell("10").limit("100.00"));
    alice.submit(other.buy("10").atMarket());
    openAsAlice();
    browser.type("#find", "no such name");
    browser.expect("#instruments a");
    browser.expect("#positions tr", other.symbol() + " 10 100.000 0.00 0.00 0.00");

    bob.submit(other.sell("1").limit("103.00"));
    bob.submit(other.buy("1").atMarket());
    alice.suspend();
    browser.expect("#positions tr", other.symbol() + " suspended 10 100.000 30.00 0.00 0.00");
    browser.expect("#obstacle", alice.name() + " is suspended.");
    alice.resume();
    browser.expect("#positions tr", other.symbol() + " 10 100.000 30.00 0.00 0.00");
  }

  @Test
  void anotherAccountShowsNothingOfTheLastAndClaimsNothingBeforeItHasLoaded() {
    alice.submit(market.buy("1").limit("99.00"));
    bob.submit(market.buy("2").limit("98.00"));
    openAsAlice();
    browser.expect("#bids .mine", "1", "");
    browser.holdCalls("caller");

    browser.type("#account", bob.name(), ENTER);

    assertThat(browser.texts("#orders tr, #positions tr, #bids .mine, #orders-note"))
        .containsExactly("", "", "Loading…");
    browser.releaseCalls();
    browser.expect("#bids .mine", "", "2");
  }

  @Test
  void nothingIsCutOffAt1280WithEightDecimals() {
    String name = SharedExchange.unique("WBTC-USDT-PERP");
    Market coin =
        list(Instrument.newBuilder().setSymbol(name).setPriceScale(2).setQuantityScale(8));
    bob.submit(coin.sell("1234.56789012").limit("104321.55"));
    alice.submit(coin.buy("2469.13578024").limit("104321.55"));
    openAsAlice(SharedExchange.get().http(), name);
    browser.expectWithin("#orders", "1,234.56789012");
    browser.expectWithin("#figures", "Trades 1");

    Object cutOff =
        browser.run(
            """
            const isCut = (part) => {
              const box = part.getBoundingClientRect();
              return [box.left + 2, box.right - 2].some(
                x => !part.contains(document.elementFromPoint(x, box.top + box.height / 2)));
            };
            const parts = '#figures dd, #lot, .half span, #orders button, :is(#tape, #orders, #positions) td';
            return [...document.querySelectorAll(parts)]
              .filter(part => part.textContent && (isCut(part) || part.scrollWidth > part.clientWidth))
              .map(part => part.textContent);
            """);

    assertThat(browser.run("return innerWidth")).isEqualTo(1280L);
    assertThat(cutOff).isEqualTo(List.of());
  }
}

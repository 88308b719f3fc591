package dev.outcry.tests.web;

import static org.openqa.selenium.Keys.ENTER;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.tests.api.OwnMarket;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Instrument;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;

/** Gives each test a browser in which to open the page of its own instrument. */
abstract class OwnPage extends OwnMarket {
  static Browser browser;

  @BeforeAll
  static void startBrowser() {
    browser = Browser.get();
  }

  @AfterEach
  void leave() {
    browser.leave();
  }

  void openAsAlice() {
    openAsAlice(SharedExchange.get().http(), symbol);
  }

  void openAsAlice(String address, String instrument) {
    browser.open(address, instrument);
    browser.expect("#connection", "Live");
    browser.type("#account", alice.name(), ENTER);
    browser.expect("#connection", "Live");
  }

  /** Lists another instrument, with prices in cents as the test's own has. */
  Market listInCents(String name) {
    return list(Instrument.newBuilder().setSymbol(name).setPriceScale(2));
  }

  /** What the exchange holds for an account, each as "SYMBOL quantity at price in cents". */
  static List<String> openOrders(Account account) {
    return account.openOrders().stream()
        .map(order -> order.getSymbol() + " " + order.getQuantity() + " at " + order.getPrice())
        .toList();
  }
}

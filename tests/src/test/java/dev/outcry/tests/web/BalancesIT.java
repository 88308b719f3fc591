package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An account's money on the page. */
class BalancesIT extends OwnPage {
  private final OutcryClient operator = SharedExchange.get().connect();
  private final String gold = SharedExchange.unique("GOLD");
  private final String usd = SharedExchange.unique("USD");
  private Market funded;

  @BeforeEach
  void listFunded() {
    for (String code : List.of(gold, usd)) {
      operator.putAsset(Asset.newBuilder().setCode(code).setScale(18).build());
    }
    funded =
        list(Instrument.newBuilder().setSymbol(gold).setPriceScale(2).setBase(gold).setQuote(usd));
    openAsAlice(SharedExchange.get().http(), gold);
  }

  @AfterEach
  void close() {
    operator.close();
  }

  @Test
  void aDepositAnOrderAFillAndACancelArePushed() {
    browser.expectWithin("#balances-note", "No money. Try: outcry deposit");
    browser.expect("#free", "Free 0 " + usd);
    browser.holdCalls("balances");

    deposit(alice, usd, "2000");
    browser.expect("#balances tr", usd + " 2,000 0");
    browser.press("b", "10", TAB, "100.05", ENTER);
    browser.expect("#balances tr", usd + " 999.50 1,000.50");
    browser.expect("#free", "Free 999.50 " + usd);

    deposit(bob, gold, "4");
    bob.submit(funded.sell("4").atMarket());
    browser.expect("#balances tr", gold + " 4 0", usd + " 999.50 600.30");
    browser.press("s");
    browser.expect("#free", "Free 4 " + gold);
    browser.expect("#cancel-all:enabled", "Cancel all " + gold);
    browser.click("#cancel-all");
    browser.expect("#balances tr", gold + " 4 0", usd + " 1,599.80 0");

    browser.type("#account", bob.name(), ENTER);
    browser.expect("#balances tr", usd + " 400.20 0");
    browser.open(SharedExchange.get().http(), symbol);
    browser.expect("#symbol", symbol);
    browser.expect("#free");
  }

  @Test
  void aRefusalSaysWhatWasNeededAndWhatWasFree() {
    deposit(alice, usd, "999.99");

    browser.press("b", "10", TAB, "100", ENTER);
    browser.expectResult(
        "Rejected: The account %s needs 1000 %s, and 999.99 is free.".formatted(alice.name(), usd));

    browser.click("[value=MARKET]");
    browser.type("#stop", "101", ENTER);
    browser.expectWithin("#results", "Rejected: A buy stop needs a limit price");
    browser.expect("#balances tr", usd + " 999.99 0");
  }

  @Test
  void everyDigitOfAnAmountIsInViewAndTheVenuesAccountCanBeRead() {
    deposit(alice, usd, "9007199254740993.000000000000000001");
    browser.expect("#balances tr", usd + " 9,007,199,254,740,993.000000000000000001 0");
    assertThat(
            browser.run(
                """
                const parts = document.querySelectorAll('#balances-panel .scroll, #free');
                return [...parts].filter(part => part.scrollWidth > part.clientWidth).length;
                """))
        .isEqualTo(0L);

    browser.type("#account", "_fees", ENTER);
    deposit(operator.account("_fees"), usd, "0.07");
    browser.expectWithin("#balances", usd + " 0.07 0");
  }

  private void deposit(Account account, String asset, String amount) {
    operator.treasury().deposit(account.name(), account.name(), asset, new BigDecimal(amount));
  }
}

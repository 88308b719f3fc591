package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Asset;
import dev.outcry.v1.AssetReconciliation;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A newcomer's first minutes with the demo. */
@Timeout(180)
class DemoIT {
  private static final Map<String, String> FREE_PORTS =
      Map.of("OUTCRY_PORT", "0", "OUTCRY_KAFKA_PORT", "0", "OUTCRY_HTTP_PORT", "0");

  @TempDir private Path folder;

  @Test
  void theFirstOrderMovesTheBalanceAndARestartAddsNoMoney() {
    Browser browser = Browser.get();
    List<String> supplies;
    try (var demo = new InProcess(FREE_PORTS, "demo", "--data", folder);
        OutcryClient client = demo.connect()) {
      assertFills(demo, "buy ACME 10 --price 101.00");
      assertThat(new BigDecimal(client.account("me").balance("USD").getFree()))
          .isBetween(new BigDecimal(1_000_000 - 1010), new BigDecimal(1_000_000 - 990));
      for (String account : List.of("alice", "bob", "example-maker", "example-trader")) {
        assertFills(demo, "buy COIN-USD 0.01 --market --account " + account);
        assertFills(demo, "sell ACME 1 --market --account " + account);
      }
      assertFills(demo, "sell RATE-FUT 1 --market --account stranger");

      browser.open(demo.http(), "ACME");
      browser.expectWithin("#balances", "ACME 10,010 0");
      browser.press("s", "3", TAB, "99", ENTER);
      browser.expectWithin("#balances", "ACME 10,007 0");
      browser.leave();
      supplies = supplies(client);
    }

    try (var demo = new InProcess(FREE_PORTS, "demo", "--data", folder);
        OutcryClient client = demo.connect()) {
      assertThat(supplies(client)).hasSize(4).isEqualTo(supplies);
      assertThat(client.account("me").balance("ACME").getFree()).isEqualTo("10007");
    }
  }

  /** So it is in a data folder from before there was money. */
  @Test
  void aSymbolThatIsListedWithoutAssetsTradesForAnyAccount() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("list.yaml"), "instruments: [{symbol: ACME, tick: 0.01, lot: 1}]");
    try (var demo = new InProcess(FREE_PORTS, "demo", "--instruments", file);
        OutcryClient client = demo.connect()) {
      assertFills(demo, "buy ACME 10 --price 101.00 --account stranger");
      assertFills(demo, "sell EUR-USD 1000 --market");
      assertThat(client.assets()).map(Asset::getCode).containsExactly("COIN", "EUR", "USD");
    }
  }

  private static void assertFills(InProcess demo, String order) {
    Object[] words = (order + " --server " + demo.grpc()).split(" ");
    assertThat(Run.outcry(words).lines()).last().asString().startsWith("filled:");
  }

  private static List<String> supplies(OutcryClient client) {
    List<AssetReconciliation> assets = client.treasury().reconcile();
    assertThat(assets).flatMap(AssetReconciliation::getDifferencesList).isEmpty();
    return assets.stream().map(asset -> asset.getSupply() + " " + asset.getAsset()).toList();
  }
}

package dev.outcry.tests.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.TAB;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** "Live" means that an order would be answered, even when the gateway's feeds stay open. */
@Timeout(300)
class LiveIT {
  private final Browser browser = Browser.get();

  @Test
  @SuppressWarnings("try") // A node only has to run.
  void aTraderSeesTheMatcherAndTheBrokerGoAndReturn(@TempDir Path folder) {
    try (var cluster = new Cluster(folder)) {
      Server broker = cluster.startBroker();
      String kafka = cluster.kafka();
      try (var sequencer = node("sequencer", "--kafka", kafka, "--partitions", 1, "--port", 0);
          var gateway = node("gateway", "--kafka", kafka, "--port", 0);
          var web = node("web", "--server", gateway.grpc(), "--http-port", 0)) {
        try (var matcher = node("matcher", "--kafka", kafka)) {
          Run.outcry("list", "XYZ", "--server", gateway.grpc()).lines();
          signInAsTrader(web.http(), kafka);
        }
        expectNotLive("Not answering");

        try (var matcher = node("matcher", "--kafka", kafka)) {
          browser.expect("#connection", "Live");
          broker.pause();
          try {
            expectNotLive("Reconnecting");
            browser.expectWithin("#cluster-note", "Unknown");
          } finally {
            broker.resume();
          }
          browser.expect("#connection", "Live");
          browser.press("b", "1", TAB, "100", ENTER);
          browser.expectResult("1 resting.");
        }
      } finally {
        browser.leave();
      }
    }
  }

  private void signInAsTrader(String address, String kafka) {
    String key =
        Run.outcry("keys", "create", "--role", "trader", "--account", "ann", "--kafka", kafka)
            .lines()
            .get(0);
    Browser.eventually(() -> assertThat(new Http(address).get("/api/caller")).startsWith("401"));
    browser.open(address, "XYZ");
    browser.expect("#connection", "Signed out");
    browser.type("#key", key, ENTER);
    browser.expect("#connection", "Live");
  }

  private void expectNotLive(String state) {
    browser.expect("#connection, #send:disabled", state, "Buy XYZ for ann");
    browser.expectWithin("#notice", "Prices are out of date");
  }

  private static InProcess node(Object... arguments) {
    return new InProcess(Map.of(), arguments);
  }
}

package dev.outcry.tests.watch;

import static dev.outcry.tests.cluster.Run.outcry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.watch.LoopbackBinance.Answer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Watching Binance, with no exchange anywhere. */
class WatchCommandTest {
  @AutoClose private final LoopbackBinance binance = new LoopbackBinance();

  @Test
  void printsTheFramesAskedFor() {
    Object[] command =
        binance.pointedHere(
            "watch", "--binance", "abcxyz", "--depth", 1, "--frames", 2, "--refresh", "0.01s");

    assertThat(outcry(command).lines())
        .filteredOn(line -> line.matches("(ask|bid|spread|ABCXYZ on Binance  live  trading) .*"))
        .extracting(line -> line.replaceAll(" +#+$| +live.*", ""))
        .hasSize(8)
        .endsWith(
            "ABCXYZ on Binance",
            "ask  10.05   1.0    1.0",
            "spread 0.10 (2 ticks, 100.00 bp)",
            "bid   9.95   3.0    3.0");
  }

  @Test
  void anUnknownPairIsOneLine() {
    binance.script.add(() -> new Answer(400, "", "{\"code\":-1121}"));

    assertThat(outcry(binance.pointedHere("watch", "--binance", "NOPE")).errorLine(1))
        .isEqualTo("outcry: Binance has no spot symbol NOPE");
  }

  @Test
  void aPairThatIsNotTradingIsOneLine() {
    binance.setStatus("BREAK");

    assertThat(outcry(binance.pointedHere("watch", "--binance", "ABCXYZ")).errorLine(1))
        .isEqualTo("outcry: ABCXYZ is not trading on Binance (status BREAK)");
    assertThat(binance.requests).hasSize(1);
  }

  @Test
  void aPairOutsideAsciiCanBeWatchedButNeedsAnotherNameHere() {
    assertThat(outcry(binance.pointedHere("mirror", "试验XYZ")).errorLine(2)).contains("--as");
    assertThat(outcry("watch", "试验XYZ").errorLine(2)).contains("is not a symbol");
    assertThat(binance.requests).isEmpty();

    binance.exchangeInfo = binance.exchangeInfo.replace("ABCXYZ", "试验XYZ");
    assertThat(outcry(binance.pointedHere("watch", "--binance", "试验XYZ", "--frames", 1)).out())
        .contains("试验XYZ on Binance");
  }

  @ParameterizedTest
  @CsvSource({
    "--depth=0, from 1 to 1000",
    "--depth=1001, from 1 to 1000",
    "--refresh=5, with its unit",
    "--refresh=0s, from 10ms to 1h",
    "--frames=0, 1 or more"
  })
  void aBadValueIsWrongUsage(String flag, String cause) {
    assertThat(outcry(binance.pointedHere("watch", "--binance", "ABCXYZ", flag)).errorLine(2))
        .contains(cause);
  }

  @Test
  void aBadPairOrUrlIsWrongUsageAndSendsNothing() {
    assertThat(outcry(binance.pointedHere("watch", "--binance", "ABC/XYZ")).errorLine(2))
        .contains("not a Binance symbol");
    String rest = "--binance-rest=" + binance.restUrl();
    String notAStream = "--binance-stream=" + binance.restUrl();
    assertThat(outcry("watch", "--binance", "ABCXYZ", rest, notAStream).errorLine(2))
        .contains("wss://HOST");
    assertThat(binance.requests).isEmpty();
  }
}

package dev.outcry.tests.trade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each test has its own assets GOLD and USD, its own symbol X, and its own ann and bob. */
@Timeout(180)
class MoneyCommandsIT extends CommandRunner {
  MoneyCommandsIT() {
    super("X", "GOLD", "USD", "ann", "bob");
  }

  @BeforeEach
  void fundAnn() {
    lines("list-asset USD --scale 2");
    assertThat(lines("deposit ann USD 1000.50 --id in"))
        .containsExactly("deposited 1000.5 USD to ann (id in)");
  }

  @Test
  void moneyMovesOnceForEachId() {
    assertThat(lines("balances --account bob")).containsExactly("account bob has no money");
    assertThat(lines("deposit ann USD 1000.5 --id in"))
        .containsExactly("already done: deposited 1000.5 USD to ann (id in)");
    assertThat(lines("transfer ann USD 40 --to bob --id gift"))
        .containsExactly("transferred 40 USD from ann to bob (id gift)");
    assertThat(lines("withdraw bob USD 40 --id out"))
        .containsExactly("withdrew 40 USD from bob (id out)");

    assertThat(lines("balances --account ann")).containsExactly("ASSET FREE HELD", "USD 960.5 0");
    assertThat(run("balances --account ann --csv").out())
        .isEqualTo("account,asset,free,held\nann,USD,960.5,0\n");
    assertThat(lines("balances --account bob --csv")).containsExactly("account,asset,free,held");
  }

  @Test
  void aFileIsListedOnTheRunningExchange(@TempDir Path folder) throws IOException {
    String name = SharedExchange.unique("FILE");
    String declared =
        """
        assets: [{code: %1$s-B, scale: 0}, {code: %1$s-Q, scale: %2$s}]
        instruments: [{symbol: %1$s, base: %1$s-B, quote: %1$s-Q, tick: 1, lot: 1}]
        """;
    Path file = Files.writeString(folder.resolve("list.yaml"), declared.formatted(name, 2));

    assertThat(lines("list-file " + file)).containsExactly("listed assets: 2, instruments: 1");
    assertThat(refusal("buy " + name + " 1 --price 5")).contains("needs 5 " + name + "-Q");
    Files.writeString(file, declared.formatted(name, 3));
    assertThat(refusal("list-file " + file)).contains("cannot list " + name + "-Q", "scale of 2");
  }

  @Test
  void aPendingWithdrawalIsHeldUntilItIsConfirmedOrVoided() {
    assertThat(lines("withdraw ann USD 100 --pending --id a"))
        .containsExactly("held 100 USD of ann for a withdrawal (id a)");
    lines("withdraw ann USD 200 --pending --id b");
    assertThat(lines("balances --account ann")).endsWith("USD 700.5 300");

    assertThat(lines("confirm USD --id a"))
        .containsExactly("confirmed the withdrawal of USD (id a)");
    assertThat(lines("void USD --id b")).containsExactly("voided the withdrawal of USD (id b)");
    assertThat(lines("void USD --id b").get(0)).startsWith("already done: voided");
    assertThat(refusal("void USD --id a")).endsWith("The withdrawal a has already been confirmed.");
    assertThat(lines("balances --account ann")).endsWith("USD 900.5 0");
  }

  @Test
  void aRefusedMovementNamesItsCauseAndChangesNothing() {
    assertThat(refusal("deposit ann USD -5 --id a")).endsWith("must be more than 0.");
    assertThat(refusal("withdraw ann USD 0 --id a")).endsWith("must be more than 0.");
    assertThat(refusal("deposit ann USD 0.001 --id a")).contains("0.001 has more decimal places");
    assertThat(refusal("deposit ann USD 10000000000000000000 --id a")).contains("at most 10^19");
    assertThat(refusal("deposit ann GOLD 1 --id a")).endsWith("The asset GOLD is not listed.");
    assertThat(refusal("deposit ann USD 1 --id=")).contains("needs an id of 1 to 128 bytes");
    assertThat(refusal("deposit ann USD 1 --id in")).contains("used for a different movement");
    assertThat(refusal("confirm USD --id a")).contains("No pending withdrawal of USD");
    assertThat(refusal("list-asset USD --scale 3")).contains("scale");

    assertThat(lines("balances --account ann")).endsWith("USD 1000.5 0");
  }

  @Test
  void aRefusalForLackOfMoneyUsesUpItsId() {
    assertThat(refusal("withdraw ann USD 1001 --id a"))
        .isEqualTo(
            "outcry: rejected: insufficient funds. The account ann needs 1001 USD, and 1000.5 is free. To try again, use a new id.");
    lines("deposit ann USD 1 --id b");

    assertThat(refusal("withdraw ann USD 1001 --id a")).contains("the first answer to this id");
    lines("withdraw ann USD 1001 --id c");
  }

  @Test
  void ordersHoldSpendAndPayFees() {
    listGold();
    lines("deposit bob GOLD 10 --id in");
    lines("sell X 10 --price 100 --account bob");
    assertThat(refusal("buy X 11 --price 100 --account ann"))
        .endsWith("The account ann needs 1102.2 USD, and 1000.5 is free.");
    assertThat(refusal("buy X --spend 100 --account ann"))
        .contains("100 USD does not buy one lot, 1,");

    assertThat(lines("buy X --spend 400 --account ann"))
        .endsWith("traded 3 at 100.00 (trade 1, fee 0.60)", "filled: 3 filled, 0 open");
    assertThat(lines("balances --account ann")).endsWith("GOLD 3 0", "USD 699.9 0");
    assertThat(lines("balances --account bob")).endsWith("GOLD 0 7", "USD 299.7 0");
    assertThat(lines("balances --account _fees --csv")).contains("_fees,USD,0.9,0");
    lines("transfer _fees USD 0.9 --to ann --id refund");
    assertThat(lines("reconcile"))
        .startsWith("ASSET SUPPLY FREE HELD IN TRANSIT MOVES")
        .anyMatch(line -> line.matches("GOLD 10 3 7 0 \\d+"))
        .anyMatch(line -> line.matches("USD 1000.5 1000.5 0 0 \\d+"))
        .endsWith("no differences");
  }

  @Test
  void anInstrumentKeepsItsAssets() {
    assertThat(refusal("list X --base GOLD --quote USD")).contains("GOLD", "not listed");
    listGold();

    assertThat(lines("assets")).contains("GOLD 0", "USD 2");
    assertThat(lines("list X --max-quantity 5")).contains("base GOLD", "quote USD");
    assertThat(lines("instruments")).contains("X 0.01 1 price_time open GOLD USD");
    assertThat(refusal("list X --base USD --quote GOLD")).contains("cannot change");
  }

  @Test
  void anAccountHasItsOwnRatesUntilTheyAreCleared() {
    listGold();
    assertThat(lines("fees X --account ann --taker-fee-ppm 500"))
        .containsExactly("account ann in X: maker 1000 ppm, taker 500 ppm (its own rates)");
    lines("fees X --account ann --maker-fee-ppm -100");
    assertThat(lines("positions --account ann").get(1)).endsWith("maker -100 ppm, taker 500 ppm");
    assertThat(refusal("buy X 20 --price 100 --account ann")).contains("needs 2001 USD");
    assertThat(refusal("fees X --account ann --maker-fee-ppm -3000")).contains("venue");

    assertThat(lines("fees X --account ann --clear"))
        .containsExactly(
            "account ann in X: maker 1000 ppm, taker 2000 ppm (the instrument's rates)");
  }

  @Test
  void leftoverVariablesMoveNoMoney() {
    listGold();
    for (String flag : List.of("ID", "TO", "BASE", "SPEND", "MAKER_FEE_PPM", "TAKER_FEE_PPM")) {
      environment.put("OUTCRY_" + flag, "7");
    }
    environment.put("OUTCRY_PENDING", "true");

    assertThat(run("deposit ann USD 5").errorLine(2)).contains("Missing required option: '--id");
    assertThat(run("transfer ann USD 5 --id a").errorLine(2)).contains("'--to");
    assertThat(lines("withdraw ann USD 5 --id a").get(0)).startsWith("withdrew");
    assertThat(lines("fees X --account ann").get(0)).endsWith("(the instrument's rates)");
    assertThat(lines("buy X 1 --price 1 --account ann")).endsWith("resting: 0 filled, 1 open");
    assertThat(lines("list X")).contains("base GOLD");
  }

  private void listGold() {
    lines("list-asset GOLD --scale 0");
    lines("list X --base GOLD --quote USD --maker-fee-ppm 1000 --taker-fee-ppm 2000");
  }

  private String refusal(String command) {
    return run(command).errorLine(1);
  }
}

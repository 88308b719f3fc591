package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.client.RejectedException;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Debit;
import dev.outcry.log.v1.Moves;
import dev.outcry.matcher.ledger.Amount;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.ledger.MoveExecutor;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class MoneyAuditIT extends OwnExchange {
  private static final BigDecimal TEN = BigDecimal.TEN;

  @Test
  void addedPartitionsKeepBalancesAndTheAuditFollowsTheMoney() throws IOException {
    start();
    listAssets();
    list("OLD", "USD");
    client.treasury().deposit("in", "ann", "USD", TEN);
    buy("OLD", "3");

    restartWithTwoPartitions();
    list("NEW", "USD");
    buy("NEW", "6");
    client.treasury().transfer("gift", "ann", "bob", "USD", BigDecimal.ONE);
    client.treasury().deposit("in", "ann", "USD", TEN);
    assertThatThrownBy(() -> buy("OLD", "1")).hasMessageContaining("needs 1 USD, and 0 is free");

    assertThat(client.treasury().reconcile().get(1).getMoves()).isOne();
    assertThat(outcry("audit").lines())
        .contains("USD: supply 10, free 1, held 9, in transit 0: ok");
    assertThat(outcry("audit", "--history", "ann").lines())
        .filteredOn(line -> line.contains("asset="))
        .map(line -> line.replaceAll("^([^,]*,){5}|,+(?=,)|tag=\\d+ ", ""))
        .containsExactly(
            "movement,deposit,id=in asset=USD amount=10",
            "movement,transfer,id=gift asset=USD amount=1 to_account=bob",
            "rejection,place,buy,1,1,insufficient_funds,asset=USD needed=1 free=0");
  }

  @Test
  void reconcileAndAuditCatchALostCreditAndADoubledOne() throws IOException {
    start();
    restartWithTwoPartitions();
    listAssets();
    // USD's home is partition 0 and EUR's is 1. Two fillers on 1 leave 0 for IN-EUR.
    list("FILLER", "EUR");
    list("OTHER", "EUR");
    list("IN-EUR", "EUR");
    client.treasury().deposit("in", "ann", "USD", TEN);
    client.treasury().deposit("in", "ann", "EUR", TEN);
    buy("IN-EUR", "5");
    assertThat(outcry("reconcile", "--server", grpc()).status()).isZero();

    Moves lost = nthMoveOfFive("USD", 1);
    CommandBatch.Builder planted = CommandBatch.newBuilder();
    planted.addCommands(Command.newBuilder().setDebit(debitOfFive("USD")));
    planted
        .addCommandsBuilder()
        .getConfirmBuilder()
        .setAsset("USD")
        .setDestination(1)
        .setCredited(lost.getMoves(0).getPosition());
    planted.addCommands(Command.newBuilder().setCredit(nthMoveOfFive("EUR", 2)));
    stop();
    appendBatch(planted);
    start();

    Run reconcile = outcry("reconcile", "--server", grpc());
    assertThat(reconcile.errorLine(1)).contains("EUR", "USD");
    assertThat(reconcile.out())
        .contains(
            "USD: a credit is lost: of the moves from partition 0 to 1, 1 (worth 5) are confirmed but 0 (worth 0) credited",
            "EUR: a credit has no debit: of the moves from partition 1 to 0, 2 (worth 10) are credited but 1 (worth 5) debited");
    assertThatThrownBy(() -> client.treasury().withdraw("out", "ann", "EUR", BigDecimal.ONE))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("asset halted");
    Run audit = outcry("audit");
    assertThat(audit.errorLine(1)).contains("EUR does not reconcile: a credit has no debit");
    assertThat(audit.out()).contains("a credit is lost");
    assertThat(outcry("prune", "--delete").errorLine(1)).contains("does not reconcile");
  }

  /** Has a scratch ledger make the move, so that its running hash is right. */
  private static Moves nthMoveOfFive(String asset, int number) {
    Ledger scratch = new Ledger();
    scratch.obtain(asset).obtain("ann").free.add(new Amount(LogAmounts.parse("100")));
    Moves move = Moves.getDefaultInstance();
    for (int i = 0; i < number; i++) {
      move = new MoveExecutor(scratch).debit(debitOfFive(asset));
    }
    return move;
  }

  private static Debit debitOfFive(String asset) {
    Debit.Builder debit = Debit.newBuilder().setAccount("ann").setAsset(asset).setDestination(1);
    return debit.setAmount(LogAmounts.encode(LogAmounts.parse("5"))).build();
  }

  private void listAssets() {
    List.of("USD", "EUR")
        .forEach(code -> client.putAsset(Asset.newBuilder().setCode(code).setScale(2).build()));
  }

  private void list(String symbol, String quote) {
    String base = quote.equals("USD") ? "EUR" : "USD";
    client.putInstrument(
        Instrument.newBuilder().setSymbol(symbol).setBase(base).setQuote(quote).build());
  }

  private void buy(String symbol, String price) {
    client.account("ann").submit(client.market(symbol).buy("1").limit(price));
  }
}

package dev.outcry.matcher.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.Reconciliation;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.ChannelResult;
import dev.outcry.log.v1.Confirmation;
import dev.outcry.log.v1.Debit;
import dev.outcry.log.v1.Moves;
import dev.outcry.log.v1.PendingMovesQuery;
import dev.outcry.v1.AssetReconciliation;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Moves from partition 0 to partition 1, and what reconciling makes of them. */
class MoveExecutorTest {
  private static final BigInteger ONE = LogAmounts.parse("1");

  private Ledger source = funded();
  private Ledger destination = new Ledger();

  @Test
  void aCreditCountsOnceHoweverOftenAndHoweverEarlyItComes() {
    Moves first = debit("ann", ONE);
    Moves second = debit("ann", ONE);

    assertThat(credit(second).getCredited().getMoves()).isZero();
    assertThat(reconcile().getInTransit()).isEqualTo("2");
    List.of(first, first, second, first, second).forEach(moves -> confirm(credit(moves)));

    assertThat(destination.obtain("USD").freeOf("ann")).isEqualTo(ONE.add(ONE));
    assertThat(source.hasPendingMoves()).isFalse();
    assertThat(reconcile().getDifferencesList()).isEmpty();
  }

  @Test
  void wholeMovesBetweenTheTwoReadingsAreNoDifference() {
    Moves first = debit("ann", ONE);
    var earlier = read();
    confirm(credit(first));
    List<AssetSummary> laterSource = source.summarizeAll();
    confirm(credit(debit("ann", ONE)));

    assertThat(
            Reconciliation.of(earlier, List.of(laterSource, destination.summarizeAll()))
                .get(0)
                .getDifferencesList())
        .isEmpty();
  }

  @Test
  void aChannelThatIsNotConfirmedFillsUpAndIsReadInParts() {
    for (int i = 0; i < MoveExecutor.MAX_PENDING; i++) {
      debit("ann", BigInteger.ONE);
    }
    assertThat(debit("ann", ONE).getMovesList()).isEmpty();

    for (int reads = 0; source.hasPendingMoves(); reads++) {
      var pending = new MoveExecutor(source).pending(PendingMovesQuery.getDefaultInstance());
      assertThat(pending.getMore()).isEqualTo(reads < 49);
      confirm(credit(pending.getChannels(0)));
    }
    assertThat(destination.obtain("USD").freeOf("ann")).isEqualTo(MoveExecutor.MAX_PENDING);
  }

  @Test
  void aSourceThatLostADebitHaltsAtItsNextMoveThoughTheAmountsAgree() {
    confirm(credit(debit("ann", ONE)));
    source = funded();

    ChannelResult result = credit(debit("bob", ONE));

    assertThat(result.getHalted()).isTrue();
    assertThat(confirm(result).getHalted()).isTrue();
    assertThat(reconcile().getDifferences(0)).contains("are not their debits");
  }

  @Test
  void aDestinationThatLostACreditHaltsAtTheNext() {
    confirm(credit(debit("ann", ONE)));
    destination = new Ledger();

    assertThat(credit(debit("ann", ONE)).getHalted()).isTrue();
    assertThat(reconcile().getDifferences(0)).startsWith("a credit is lost");
  }

  @Test
  void aCreditThatMissesItsBalanceOrReachesItTwiceIsADifference() {
    confirm(credit(debit("ann", ONE)));
    Amount free = destination.obtain("USD").obtain("ann").free;

    free.subtract(new Amount(ONE));
    assertThat(reconcile().getDifferencesList())
        .containsExactly(
            "the balances on partition 1 add up to 0, but its movements and moves to 1");
    free.add(new Amount(ONE.add(ONE)));
    assertThat(reconcile().getDifferencesList())
        .containsExactly(
            "the balances on partition 1 add up to 2, but its movements and moves to 1");
  }

  @Test
  void aHoldWithNoOrderIsADifference() {
    source.obtain("USD").obtain("bob").hold(new Amount(ONE));

    assertThat(reconcile().getDifferencesList())
        .singleElement()
        .asString()
        .contains("the account bob");
  }

  private static Ledger funded() {
    Ledger ledger = new Ledger();
    AssetLedger usd = ledger.obtain("USD");
    usd.supply = LogAmounts.parse("20");
    List.of("ann", "bob")
        .forEach(name -> usd.obtain(name).free.add(new Amount(LogAmounts.parse("10"))));
    return ledger;
  }

  private Moves debit(String account, BigInteger amount) {
    Debit.Builder debit = Debit.newBuilder().setAccount(account).setAsset("USD").setDestination(1);
    return new MoveExecutor(source).debit(debit.setAmount(LogAmounts.encode(amount)).build());
  }

  private ChannelResult credit(Moves moves) {
    return new MoveExecutor(destination).credit(moves.toBuilder().setPeer(0).build());
  }

  private ChannelResult confirm(ChannelResult credit) {
    var confirmation = Confirmation.newBuilder().setAsset("USD").setDestination(1);
    return new MoveExecutor(source).confirm(confirmation.setCredited(credit.getCredited()).build());
  }

  private List<List<AssetSummary>> read() {
    return List.of(source.summarizeAll(), destination.summarizeAll());
  }

  private AssetReconciliation reconcile() {
    return Reconciliation.of(read(), read()).get(0);
  }
}

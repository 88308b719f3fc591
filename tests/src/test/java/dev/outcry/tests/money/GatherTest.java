package dev.outcry.tests.money;

import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_DEPOSIT;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_WITHDRAWAL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_ASSET_HALTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Command;
import dev.outcry.tests.money.LocalCluster.ClientStream;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.SubmitResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Money between partitions. USD's home is partition 0, and the symbol Sn is on partition n. */
class GatherTest {
  private final LocalCluster cluster = new LocalCluster(4);
  private long ids;

  @BeforeEach
  void list() {
    List.of("USD", "GOLD")
        .forEach(code -> cluster.putAsset(Asset.newBuilder().setCode(code).setScale(2).build()));
    IntStream.range(0, 4).forEach(partition -> list(partition, 0, 0));
    cluster.pass(10);
  }

  @Test
  void aGatherTakesHalfSoThatLaterOrdersNeedNone() {
    deposit("ann", "USD", "1000");

    for (int i = 0; i < 50; i++) {
      assertThat(submit(buy("ann", 1, 10))).isEqualTo(REJECT_REASON_UNSPECIFIED);
    }

    assertThat(count(Command::hasDebit)).isOne();
    assertThat(balances("ann")).containsExactly("USD 500 500");
  }

  @Test
  void aDonorOutOfReachCausesItsOwnRefusalWithinAboutASecondAndUsesNoId() {
    deposit("ann", "USD", "100");
    Request resting = buy("ann", 2, 1);
    submit(resting);
    cluster.down.add(2);
    long start = cluster.nowMs();

    assertThat(submit(buy("ann", 1, 99))).isEqualTo(REJECT_REASON_FUNDS_OUT_OF_REACH);
    assertThat(cluster.nowMs() - start).isBetween(900L, 1100L);
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "out", "ann", "USD", "99"))
        .isEqualTo(REJECT_REASON_FUNDS_OUT_OF_REACH);
    Request covered = buy("ann", 3, 50);
    assertThat(submit(covered)).isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(submit(cancel(covered))).isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(cluster.nowMs() - start).as("only the first refusal waits").isLessThan(1200);

    cluster.down.clear();
    cluster.pass(10);
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "out", "ann", "USD", "99"))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(balances("ann")).containsExactly("USD 0 1");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aGatewayThatDiesAtAnyStepLeavesNothingLostOrStuck(int hops) {
    deposit("ann", "USD", "100");
    var unanswered = cluster.call(buy("ann", 1, 80), "key");
    cluster.pass(hops - 1);
    assertThat(unanswered.isDone()).isEqualTo(hops == 6);

    cluster.restartGateway();
    cluster.pass(600);

    assertThat(cluster.reconcile())
        .allMatch(asset -> asset.getDifferencesCount() == 0 && asset.getInTransit().equals("0"));
    assertThat(balances("ann")).containsExactly(hops == 6 ? "USD 20 80" : "USD 100 0");
  }

  @Test
  void aGatherFindsTheMoneyThatADeadGatewayLeftInTransit() {
    deposit("ann", "USD", "100");
    var unanswered = cluster.call(buy("ann", 1, 100), "key");
    cluster.runUntil(() -> count(Command::hasDebit) == 1);
    cluster.restartGateway();

    assertThat(unanswered).isNotDone();
    assertThat(submit(buy("ann", 2, 100))).isEqualTo(REJECT_REASON_UNSPECIFIED);
  }

  @Test
  void aWithdrawalRacingOrdersSpendsTheMoneyOnce() {
    deposit("ann", "USD", "100");
    var first = cluster.call(buy("ann", 1, 100), "a");
    var second = cluster.call(buy("ann", 2, 100), "b");
    cluster.pass(2);
    RejectReason withdrawal = move(MOVEMENT_KIND_WITHDRAWAL, "out", "ann", "USD", "100");

    assertThat(
            List.of(
                cluster.await(first).getRejectReason(),
                cluster.await(second).getRejectReason(),
                withdrawal))
        .containsOnlyOnce(REJECT_REASON_UNSPECIFIED);
  }

  @Test
  void racingCallsThatTheTotalCoversAreAllAccepted() {
    deposit("ann", "USD", "1000");

    var calls =
        IntStream.range(0, 90)
            .mapToObj(i -> cluster.call(buy("ann", 1 + i % 3, 10), "key" + i))
            .toList();

    assertThat(calls)
        .map(cluster::await)
        .map(SubmitResponse::getRejectReason)
        .containsOnly(REJECT_REASON_UNSPECIFIED);
  }

  @Test
  void aStreamOfManyNewAccountsPausesOnceForHundredsAndKeepsItsOrder() {
    List<Request> orders = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      if (i % 10 != 0) {
        deposit("a" + i, "USD", "10");
      }
      orders.add(buy("a" + i, 1, 10));
    }
    long start = cluster.nowMs();

    List<Outcome> outcomes = cluster.open(StreamOptions.newBuilder()).ask(orders);

    assertThat(cluster.nowMs() - start).as("hops").isLessThan(30);
    assertThat(outcomes)
        .map(Outcome::getTag)
        .isEqualTo(orders.stream().map(Request::getTag).toList());
    assertThat(outcomes)
        .map(Outcome::getSequence)
        .isEqualTo(outcomes.stream().map(Outcome::getNumber).toList());
    assertThat(outcomes).filteredOn(Outcome::hasShortfall).hasSize(100);
  }

  @Test
  void changesOfManyAccountsShareOnePauseToo() {
    List<Request> changes = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      deposit("a" + i, "USD", "100");
      Request.Builder change = buy("a" + i, 1, 10).toBuilder();
      submit(change.build());
      if (i % 2 == 0) {
        change.getAmendBuilder().setOrderId(ids).setPrice(100);
      } else {
        change.getReplaceBuilder().setOrderId(ids).setQuantity(10);
      }
      changes.add(change.build());
    }
    long start = cluster.nowMs();

    assertThat(cluster.open(StreamOptions.newBuilder()).ask(changes))
        .noneMatch(Outcome::hasShortfall);
    assertThat(cluster.nowMs() - start).as("hops").isLessThan(10);
  }

  @Test
  void aMoveBehindADeadGatewaysBacklogIsDebitedOnce() {
    List<Request> orders = IntStream.range(0, 1000).mapToObj(i -> buy("a" + i, 1, 10)).toList();
    orders.forEach(order -> deposit(order.getAccount(), "USD", "10"));
    deposit("ann", "USD", "100");
    var unanswered = orders.stream().map(order -> cluster.call(order, "")).toList();
    cluster.runUntil(() -> count(Command::hasDebit) > 0);
    cluster.restartGateway();

    assertThat(submit(buy("ann", 1, 10))).isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(unanswered).noneMatch(call -> call.isDone());
    assertThat(count(Command::hasDebit)).isEqualTo(512 + 1);
  }

  @Test
  void pausedStreamsDoNotFillTheirPartitionsWindow() {
    deposit("ann", "USD", "100");
    submit(buy("ann", 1, 1));
    cluster.down.add(2);
    for (int i = 0; i < 6; i++) {
      ClientStream flood = cluster.open(StreamOptions.newBuilder());
      for (int message = 0; message < 6; message++) {
        flood.send(Collections.nCopies(4000, buy("broke", 1, 1)));
        cluster.hop();
      }
    }
    long start = cluster.nowMs();

    assertThat(cluster.open(StreamOptions.newBuilder()).ask(List.of(buy("ann", 1, 1))))
        .noneMatch(Outcome::hasShortfall);
    assertThat(cluster.nowMs() - start).as("hops there and back").isEqualTo(2);
  }

  @Test
  void anAccountWithNoMoneyCausesFewGathersAndADepositEndsItsRefusals() {
    ClientStream flood = cluster.open(StreamOptions.newBuilder());

    for (int ms = 0; ms < 1000; ms++) {
      flood.send(IntStream.range(0, 10).mapToObj(i -> buy("broke", 1, 1)).toList());
      cluster.hop();
    }
    cluster.runUntil(() -> flood.told.getOutcomesCount() == 10_000);

    assertThat(flood.told.getOutcomesList())
        .map(Outcome::getRejectReason)
        .containsOnly(REJECT_REASON_INSUFFICIENT_FUNDS);
    assertThat(count(Command::hasShares) / 4).as("gathers").isLessThan(30);
    deposit("broke", "USD", "1");
    assertThat(flood.ask(List.of(buy("broke", 1, 1))).get(0).hasShortfall()).isFalse();
  }

  @Test
  void feesThatOnePartitionOwesCannotBeWithdrawnFromAnother() {
    deposit("ann", "USD", "1000");
    deposit("bob", "GOLD", "10");
    list(0, 0, 100_000);
    submit(buy("ann", 0, 100));
    submit(sell("bob", 0, 100));
    list(1, -40_000, 40_000);
    submit(buy("ann", 1, 100));
    list(1, 0, 0);
    submit(sell("bob", 1, 100));

    assertThat(balances("_fees")).containsExactly("USD 6 0");
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "a", "_fees", "USD", "7"))
        .isEqualTo(REJECT_REASON_INSUFFICIENT_FUNDS);
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "b", "_fees", "USD", "6"))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(cluster.reconcile()).allMatch(asset -> asset.getDifferencesCount() == 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aLogThatLosesItsTailHaltsTheAssetEverywhereUnasked(int partition) {
    deposit("ann", "USD", "100");
    deposit("ann", "GOLD", "1");
    Request resting = buy("ann", 2, 1);
    submit(resting);
    byte[] before = cluster.save(partition);
    submit(buy("ann", 1, 10));
    cluster.pass(10);

    cluster.restore(partition, before);
    cluster.restartGateway();
    cluster.pass(10);

    assertThat(submit(buy("ann", 2, 1))).isEqualTo(REJECT_REASON_ASSET_HALTED);
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "a", "ann", "USD", "1"))
        .isEqualTo(REJECT_REASON_ASSET_HALTED);
    assertThat(move(MOVEMENT_KIND_WITHDRAWAL, "a", "ann", "GOLD", "1"))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(submit(cancel(resting))).isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(cluster.reconcile().get(1).getDifferences(0))
        .startsWith(partition == 0 ? "a credit has no debit" : "a credit is lost");
  }

  @Test
  void aStreamThatAsksGetsWholeBalancesAtFirstAndAfterEachChange() {
    deposit("ann", "USD", "100");
    deposit("bob", "GOLD", "1");
    ClientStream silent = cluster.open(StreamOptions.newBuilder().addAccounts("ann"));
    ClientStream told =
        cluster.open(StreamOptions.newBuilder().addAccounts("ann").setBalances(true));

    for (Runnable change :
        List.<Runnable>of(
            () -> {},
            () -> submit(buy("ann", 1, 30)),
            () -> submit(sell("bob", 1, 30)),
            () -> move(MOVEMENT_KIND_WITHDRAWAL, "out", "ann", "USD", "70"))) {
      change.run();
      cluster.pass(100);
    }

    assertThat(silent.told.getBalancesList()).isEmpty();
    assertThat(told.told.getBalancesList()).map(AccountBalances::getAccount).containsOnly("ann");
    assertThat(told.told.getBalancesList())
        .map(each -> describe(each.getBalancesList()))
        .containsExactly(
            List.of("USD 100 0"),
            List.of("USD 70 30"),
            List.of("GOLD 1 0", "USD 70 0"),
            List.of("GOLD 1 0"));
  }

  private void list(int partition, int makerPpm, int takerPpm) {
    var terms = Instrument.newBuilder().setSymbol("S" + partition).setBase("GOLD").setQuote("USD");
    cluster.putInstrument(terms.setMakerFeePpm(makerPpm).setTakerFeePpm(takerPpm).build());
    assertThat(cluster.known().partitionOf("S" + partition)).isEqualTo(partition);
  }

  private void deposit(String account, String asset, String amount) {
    assertThat(move(MOVEMENT_KIND_DEPOSIT, "in" + ++ids, account, asset, amount))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
  }

  private RejectReason move(
      MovementKind kind, String id, String account, String asset, String amount) {
    var movement = Movement.newBuilder().setKind(kind).setId(id).setAccount(account);
    return cluster.submit(movement.setAsset(asset).setAmount(amount).build()).getRejectReason();
  }

  private RejectReason submit(Request request) {
    return cluster.submit(request).reason();
  }

  private Request buy(String account, int partition, long price) {
    return order(account, partition, Side.SIDE_BUY, price);
  }

  private Request sell(String account, int partition, long price) {
    return order(account, partition, Side.SIDE_SELL, price);
  }

  private Request order(String account, int partition, Side side, long price) {
    var place = Place.newBuilder().setOrderId(++ids).setSide(side).setQuantity(1).setPrice(price);
    return Request.newBuilder()
        .setSymbol("S" + partition)
        .setAccount(account)
        .setTag(ids)
        .setPlace(place)
        .build();
  }

  private static Request cancel(Request placed) {
    return placed.toBuilder().setCancel(Cancel.newBuilder().setOrderId(placed.getTag())).build();
  }

  private long count(Predicate<Command> kind) {
    return cluster.log.stream().filter(kind).count();
  }

  private List<String> balances(String account) {
    return describe(cluster.balances(account));
  }

  private static List<String> describe(List<Balance> balances) {
    return balances.stream()
        .map(each -> each.getAsset() + " " + each.getFree() + " " + each.getHeld())
        .toList();
  }
}

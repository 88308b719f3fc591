package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.gtd;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.phase;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.v1.OrderType.ORDER_TYPE_MARKET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.outcry.log.BalanceTotals;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.v1.AssetHalt;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Requests;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Place;
import dev.outcry.v1.Position;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.EnumWords;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the property tests against a single ledger do not reach. */
class FundedMarketTest {
  private final TestLog log = new TestLog();

  @Test
  void expiryAndDisconnectionFreeTheirHolds() {
    log.list(funded());
    deposit("ann", "USD", "100");
    submit("ann", gtd(buy(1, 1, 10), START + 5 * SECOND));
    var leased = Requests.newBuilder().setLeaseMs(2000).addRequests(request("ann", buy(2, 1, 30)));
    log.send("X", Command.newBuilder().setRequests(leased));
    assertThat(balances("ann")).containsExactly("USD 60 40");

    log.tick(START + 2 * SECOND);
    assertThat(balances("ann")).containsExactly("USD 90 10");
    log.tick(START + 5 * SECOND);
    assertThat(balances("ann")).containsExactly("USD 100 0");
  }

  @Test
  void aStopKeepsItsRatesThroughARiseASnapshotAndItsTrigger() throws IOException {
    log.list(funded().setTakerFeePpm(10_000));
    deposit("ann", "USD", "101");
    deposit("bob", "USD", "1000");
    deposit("bob", "GOLD", "2");
    submit("ann", buy(1, 1, 100).setStopPrice(100));
    log.list(funded().setTakerFeePpm(500_000));
    log.restart();

    submit("bob", sell(1, 2, 100));
    submit("bob", buy(2, 1, 100));

    assertThat(balances("ann")).containsExactly("GOLD 1 0");
    assertThat(balances("_fees")).containsExactly("USD 51 0");
  }

  @Test
  void aFeeIsCutAlikeInTheFillThePositionAndTheBalanceAndAHoldIsRoundedUp() {
    log.list(funded().setPriceScale(9).setQuantityScale(9).setTakerFeePpm(250_000));
    deposit("ann", "USD", "0.000000000000000008");
    deposit("bob", "GOLD", "1");
    submit("bob", sell(1, 1, 7));

    assertThat(submit("ann", buy(1, 1, 7)).getShortfall().getNeeded())
        .isEqualTo("0.000000000000000009");
    submit("ann", atMarket(1));

    String fee = "0.000000000000000001";
    assertThat(log.reports())
        .filteredOn(Report::hasFill)
        .map(report -> report.getFill().getFee())
        .containsExactly(fee, "");
    assertThat(log.positions("X", "ann")).map(Position::getTakerFees).containsExactly(fee);
    assertThat(balances("_fees")).containsExactly("USD " + fee + " 0");
  }

  @Test
  void theLargestOrderAtTheHighestRateDoesNotWrap() {
    log.list(funded().setMaxPrice(Long.MAX_VALUE).setTakerFeePpm(1_000_000));
    deposit("ann", "USD", "10000000000000000000");

    assertThat(submit("ann", buy(1, 1, Long.MAX_VALUE)).getShortfall().getNeeded())
        .isEqualTo("18446744073709551614");
    submit("ann", buy(1, 5, 1_000_000_000_000_000_000L));
    assertThat(balances("ann")).containsExactly("USD 0 10000000000000000000");
  }

  @Test
  void neitherAnOperatorNorTheScheduleUncrossesAHaltedAsset() {
    Instrument.Builder terms = funded();
    terms.addScheduleBuilder().setAt("10:01").setPhase(Phase.PHASE_OPEN);
    log.list(terms);
    deposit("ann", "USD", "10");
    deposit("bob", "GOLD", "1");
    log.submit(
        "X",
        phase(Phase.PHASE_AUCTION),
        request("ann", buy(1, 1, 10)),
        request("bob", sell(1, 1, 10)));
    log.append(
        Command.newBuilder()
            .setHaltAsset(AssetHalt.newBuilder().setAsset("GOLD").setCause("a test")));

    assertThat(EnumWords.of(log.submit("X", phase(Phase.PHASE_OPEN)).get(0).getRejectReason()))
        .isEqualTo("asset_halted");
    log.tick(START + 60 * SECOND);
    assertThat(log.resting("X")).hasSize(2);
  }

  @Test
  void aBadAmountToSpendHasItsOwnReason() {
    log.list(funded());
    Place.Builder spend = atMarket(0).setSpend("5");

    Map.of(
            spend.clone().setQuantity(1),
            "invalid_spend",
            spend.clone().setStopPrice(1),
            "invalid_spend",
            spend.clone().setTimeInForce(TimeInForce.TIME_IN_FORCE_FOK),
            "invalid_spend",
            buy(1, 0, 5).setSpend("5"),
            "invalid_spend",
            spend.clone().setSpend("five"),
            "invalid_amount",
            spend.clone().setSpend("0"),
            "amount_not_positive",
            spend,
            "spend_buys_nothing")
        .forEach(
            (order, reason) ->
                assertThat(EnumWords.of(submit("ann", order).getRejectReason())).isEqualTo(reason));
    assertThat(EnumWords.of(submit("_fees", buy(1, 1, 1)).getRejectReason()))
        .isEqualTo("invalid_account");
  }

  @Test
  void manyRefusalsStayWithinTheSizeOfARecord() {
    log.list(funded());
    List<Request> orders =
        LongStream.range(0, 20_000)
            .mapToObj(id -> request("ann", buy(id, 999_999, 999_999_999_999L)))
            .toList();

    log.send(
        "X",
        Command.newBuilder()
            .setSolePartition(true)
            .setRequests(Requests.newBuilder().addAllRequests(orders)));

    assertThat(log.answers()).flatMap(answer -> answer.getOutcomesList()).hasSize(20_000);
    assertThat(log.events()).allMatch(event -> event.batch().getSerializedSize() <= 200_000);
  }

  @Test
  void termsThatMoneyCannotHaveAreRefused() {
    Map.of(
            funded().clearQuote(), "both a base and a quote",
            funded().setBase("USD"), "different assets",
            funded().setMinPrice(0), "min_price must be positive",
            funded().setPriceScale(10).setQuantityScale(9), "at most 18 decimal places",
            funded().setMakerFeePpm(-2).setTakerFeePpm(1), "would cost the venue money",
            funded().setMakerFeePpm(5).setTakerFeePpm(-1), "would cost the venue money")
        .forEach(
            (terms, cause) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> InstrumentTerms.complete(terms.build()))
                    .withMessageContaining(cause));
    log.list(instrument("X"));
    assertThat(log.list(funded()).getFailure().getMessage())
        .contains("base and quote of X cannot change");
    assertThat(new TestLog(1).list(funded()).getFailure().getMessage())
        .contains("upgrade the sequencers");
  }

  private static Instrument.Builder funded() {
    return instrument("X").setBase("GOLD").setQuote("USD");
  }

  private static Place.Builder atMarket(long quantity) {
    return buy(9, quantity, 0).clearPrice().setType(ORDER_TYPE_MARKET);
  }

  private Outcome submit(String account, Place.Builder order) {
    var run = Requests.newBuilder().addRequests(request(account, order));
    return log.send("X", Command.newBuilder().setSolePartition(true).setRequests(run))
        .getOutcomes(0);
  }

  private void deposit(String account, String asset, String amount) {
    Command.Builder command = Command.newBuilder();
    command
        .getMovementBuilder()
        .setScale(18)
        .getMovementBuilder()
        .setKind(MovementKind.MOVEMENT_KIND_DEPOSIT)
        .setId(account)
        .setAccount(account)
        .setAsset(asset)
        .setAmount(amount);
    log.send("", command);
  }

  private List<String> balances(String account) {
    Command.Builder query = Command.newBuilder();
    query.getSharesBuilder().addAccounts(account);
    return BalanceTotals.of(log.ask("", query).getShares().getSharesList()).stream()
        .map(balance -> balance.getAsset() + " " + balance.getFree() + " " + balance.getHeld())
        .toList();
  }
}

package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.phase;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.v1.EndReason.END_REASON_ACCOUNT_SUSPENDED;
import static dev.outcry.v1.EndReason.END_REASON_CANCELLED;
import static dev.outcry.v1.EndReason.END_REASON_DELISTED;
import static dev.outcry.v1.Phase.PHASE_OPEN;
import static dev.outcry.v1.RejectReason.REJECT_REASON_ACCOUNT_SUSPENDED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_DELISTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_POSITION_LIMIT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_QUANTITY_OUT_OF_RANGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static dev.outcry.v1.Side.SIDE_BUY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Failure;
import dev.outcry.log.v1.Listing;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.ZoneOffsets;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.DelistInstrumentRequest;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SetAccountLimitsRequest;
import dev.outcry.v1.SetAccountSuspendedRequest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OperationsTest {
  private final TestLog log = new TestLog("X", "Y");

  private RejectReason submit(String symbol, Request request) {
    return log.submit(symbol, request).get(0).getRejectReason();
  }

  private Result list(Listing.Builder listing) {
    return log.ask("X", Command.newBuilder().setListing(listing));
  }

  private Result suspend(boolean suspended) {
    return log.ask(
        "",
        Command.newBuilder()
            .setSetSuspended(
                SetAccountSuspendedRequest.newBuilder().setAccount("ann").setSuspended(suspended)));
  }

  @Test
  void aListingPublishesItsStatusAndAnEmptyBookOnce() {
    InstrumentStatus status = log.list(instrument("Z").setTick(5)).getStatus();

    assertThat(status.getPhase()).isEqualTo(PHASE_OPEN);
    assertThat(status.getInstrument().getMinPrice()).isEqualTo(5);
    assertThat(log.statuses()).containsExactly(status);
    assertThat(log.bookUpdates()).singleElement().matches(BookUpdate::hasSnapshot);

    assertThat(log.list(instrument("Z").setTick(5)).getStatus()).isEqualTo(status);
    assertThat(log.markets()).isEmpty();
  }

  @Test
  void limitsCanChangeButTheTickCannot() {
    log.list(instrument("X").setMaxQuantity(4));

    assertThat(log.statuses()).hasSize(1);
    assertThat(submit("X", request("ann", buy(1, 5, 10))))
        .isEqualTo(REJECT_REASON_QUANTITY_OUT_OF_RANGE);
    assertThat(log.list(instrument("X").setTick(5)).getFailure().getCode()).isEqualTo(9);
    assertThat(
            list(ListingCommands.of(instrument("X").setTick(5).build(), true).toBuilder())
                .getStatus()
                .getInstrument()
                .getMaxQuantity())
        .isEqualTo(4);
  }

  @Test
  void aBadListingIsAnInvalidArgument() {
    Listing good = ListingCommands.of(instrument("X").build(), false);

    assertThat(list(good.toBuilder().setInstrument(instrument("X").setLot(-1))).getFailure())
        .extracting(Failure::getCode, Failure::getMessage)
        .containsExactly(3, "lot must not be negative");
    assertThat(list(good.toBuilder().clearZone()).getFailure().getCode()).isEqualTo(3);
    assertThat(
            list(good.toBuilder()
                    .setZone(ZoneOffsets.newBuilder().addOffsetSeconds(Integer.MIN_VALUE)))
                .getFailure()
                .getCode())
        .isEqualTo(3);
    assertThat(list(good.toBuilder().setInstrument(instrument("Y"))).getFailure().getCode())
        .isEqualTo(3);
  }

  @Test
  void delistingEndsEveryOrderAndKeepsPositionsForARelisting() {
    log.trade("X", 3, 10);
    log.submit("X", request("ann", buy(1, 5, 9)), request("bob", buy(1, 5, 20).setStopPrice(15)));

    assertThat(
            log.ask(
                    "X",
                    Command.newBuilder().setDelist(DelistInstrumentRequest.getDefaultInstance()))
                .getCancelled())
        .isEqualTo(2);
    assertThat(log.ended())
        .extracting(Order::getEndReason)
        .containsExactly(END_REASON_DELISTED, END_REASON_DELISTED);
    assertThat(log.statuses()).singleElement().matches(InstrumentStatus::getDelisted);
    assertThat(submit("X", phase(PHASE_OPEN))).isEqualTo(REJECT_REASON_DELISTED);

    assertThat(log.list(instrument("X")).getStatus())
        .extracting(InstrumentStatus::getDelisted, InstrumentStatus::getPhase)
        .containsExactly(false, PHASE_OPEN);
    log.trade("X", 4, 10);
    assertThat(log.positions("X", "buyer").get(0).getQuantity()).isEqualTo(7);
  }

  @Test
  void suspensionCancelsEverywhereAndHoldsInMarketsNotYetUsed() throws IOException {
    log.submit("X", request("ann", buy(1, 5, 10)), request("bob", buy(1, 5, 10)));

    assertThat(suspend(true).getCancelled()).isEqualTo(1);
    assertThat(log.ended())
        .extracting(Order::getAccount, Order::getEndReason)
        .containsExactly(tuple("ann", END_REASON_ACCOUNT_SUSPENDED));
    log.restart();
    assertThat(submit("X", request("ann", buy(1, 5, 10))))
        .isEqualTo(REJECT_REASON_ACCOUNT_SUSPENDED);
    assertThat(submit("Y", request("ann", buy(1, 5, 10))))
        .isEqualTo(REJECT_REASON_ACCOUNT_SUSPENDED);
    assertThat(log.positions("", "ann")).singleElement().matches(Position::getSuspended);

    suspend(false);
    assertThat(submit("X", request("ann", buy(1, 5, 10)))).isEqualTo(REJECT_REASON_UNSPECIFIED);
  }

  @Test
  void cancelAllTakesOneSideInEveryMarket() {
    log.submit("Y", request("ann", buy(1, 5, 10)), request("ann", sell(2, 5, 11)));
    log.submit("X", request("ann", buy(3, 5, 10)));

    Result result =
        log.ask(
            "",
            Command.newBuilder()
                .setCancelAll(CancelAllRequest.newBuilder().setAccount("ann").setSide(SIDE_BUY)));

    assertThat(result.getCancelled()).isEqualTo(2);
    assertThat(log.ended())
        .extracting(Order::getOrderId, Order::getEndReason)
        .containsExactly(tuple(3L, END_REASON_CANCELLED), tuple(1L, END_REASON_CANCELLED));
  }

  @Test
  void anAccountsOwnLimitsWinOverTheInstruments() throws IOException {
    log.list(instrument("X").setAccountLimits(AccountLimits.newBuilder().setMaxPosition(5)));
    AccountLimits own = AccountLimits.newBuilder().setMaxPosition(50).build();
    log.ask(
        "X",
        Command.newBuilder()
            .setSetLimits(SetAccountLimitsRequest.newBuilder().setAccount("ann").setLimits(own)));
    log.restart();

    assertThat(submit("X", request("ann", buy(1, 50, 10)))).isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(submit("X", request("bob", buy(1, 6, 10)))).isEqualTo(REJECT_REASON_POSITION_LIMIT);
    assertThat(log.positions("X", "ann").get(0).getLimits()).isEqualTo(own);
  }
}

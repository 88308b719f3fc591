package dev.outcry.matcher.market;

import static dev.outcry.log.v1.View.VIEW_DEPTH;
import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.day;
import static dev.outcry.matcher.partition.Orders.gtd;
import static dev.outcry.matcher.partition.Orders.phase;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.v1.OrderType.ORDER_TYPE_MARKET;
import static dev.outcry.v1.Phase.PHASE_UNSPECIFIED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_DUPLICATE_ORDER_ID;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_ACCOUNT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_DISPLAY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_EXPIRY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_OVERFLOW;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_MISSING;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_NOT_ALLOWED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_OUT_OF_RANGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_QUANTITY_NOT_POSITIVE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_ORDER;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_SYMBOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Failure;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Amend;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RejectionTest {
  private static final long NONE = Long.MIN_VALUE;

  private final TestLog log = new TestLog("X");

  private static Request place(Place.Builder order) {
    return request("new", order);
  }

  private static Request.Builder ann() {
    return Request.newBuilder().setAccount("ann");
  }

  private static Request amend(Amend.Builder amend) {
    return ann().setAmend(amend.setOrderId(1)).build();
  }

  private static Request replace(Replace.Builder replace) {
    return ann().setReplace(replace.setOrderId(1)).build();
  }

  static Stream<Arguments> badRequests() {
    return Stream.of(
        arguments(ann().build(), REJECT_REASON_INVALID_REQUEST),
        arguments(ann().setSetPhaseValue(9).build(), REJECT_REASON_INVALID_REQUEST),
        arguments(phase(PHASE_UNSPECIFIED), REJECT_REASON_INVALID_REQUEST),
        arguments(
            ann().setMassCancel(MassCancel.newBuilder().setSideValue(9)).build(),
            REJECT_REASON_INVALID_REQUEST),
        arguments(place(buy(2, 5, 10).clearSide()), REJECT_REASON_INVALID_REQUEST),
        arguments(place(buy(2, 5, 10).setTypeValue(9)), REJECT_REASON_INVALID_REQUEST),
        arguments(place(buy(2, 5, 10).setTimeInForceValue(9)), REJECT_REASON_INVALID_REQUEST),
        arguments(
            place(buy(2, 5, 10).setSelfTradePreventionValue(9)), REJECT_REASON_INVALID_REQUEST),
        arguments(replace(Replace.newBuilder().setSideValue(9)), REJECT_REASON_INVALID_REQUEST),
        arguments(request("", buy(2, 5, 10)), REJECT_REASON_INVALID_ACCOUNT),
        arguments(request("=cmd", buy(2, 5, 10)), REJECT_REASON_INVALID_ACCOUNT),
        arguments(place(buy(2, 5, 10).clearPrice()), REJECT_REASON_PRICE_MISSING),
        arguments(
            place(buy(2, 5, NONE).setType(ORDER_TYPE_MARKET)), REJECT_REASON_PRICE_NOT_ALLOWED),
        arguments(place(buy(2, 5, NONE)), REJECT_REASON_PRICE_OUT_OF_RANGE),
        arguments(place(buy(2, 5, 10).setStopPrice(NONE)), REJECT_REASON_PRICE_OUT_OF_RANGE),
        arguments(amend(Amend.newBuilder().setPrice(NONE)), REJECT_REASON_PRICE_OUT_OF_RANGE),
        arguments(
            replace(Replace.newBuilder().setStopPrice(NONE)), REJECT_REASON_PRICE_OUT_OF_RANGE),
        arguments(place(buy(2, NONE, 10)), REJECT_REASON_QUANTITY_NOT_POSITIVE),
        arguments(amend(Amend.newBuilder().setQuantity(NONE)), REJECT_REASON_QUANTITY_NOT_POSITIVE),
        arguments(
            replace(Replace.newBuilder().setQuantity(NONE)), REJECT_REASON_QUANTITY_NOT_POSITIVE),
        arguments(place(buy(2, Long.MAX_VALUE, 10)), REJECT_REASON_OVERFLOW),
        arguments(place(buy(2, 5, 10).setDisplay(0)), REJECT_REASON_INVALID_DISPLAY),
        arguments(amend(Amend.newBuilder().setDisplay(0)), REJECT_REASON_INVALID_DISPLAY),
        arguments(
            place(day(buy(2, 5, 10)).setExpireAtNs(Long.MAX_VALUE)), REJECT_REASON_INVALID_EXPIRY),
        arguments(place(buy(2, 5, 10).setExpireAtNs(NONE)), REJECT_REASON_INVALID_EXPIRY),
        arguments(place(gtd(buy(2, 5, 10), TestLog.START)), REJECT_REASON_INVALID_EXPIRY),
        arguments(place(gtd(buy(2, 5, 10), 0).clearExpireAtNs()), REJECT_REASON_INVALID_EXPIRY),
        arguments(cancel("new", 1), REJECT_REASON_UNKNOWN_ORDER),
        arguments(request("ann", buy(1, 5, 10)), REJECT_REASON_DUPLICATE_ORDER_ID));
  }

  @ParameterizedTest
  @MethodSource("badRequests")
  void aBadRequestGetsItsReasonAndChangesNothing(Request request, RejectReason reason) {
    log.submit("X", request("ann", buy(1, 5, 10)));
    List<Order> before = log.resting("X");

    assertThat(log.submit("X", request))
        .extracting(Outcome::getRejectReason)
        .containsExactly(reason);

    assertThat(log.reports()).isEmpty();
    assertThat(log.markets()).isEmpty();
    assertThat(log.resting("X")).isEqualTo(before);
    assertThat(log.positions("", "new")).isEmpty();
  }

  @Test
  void theCommandsSymbolDecidesTheMarket() {
    Request request = place(buy(1, 5, 10)).toBuilder().setSymbol("X").build();

    assertThat(log.submit("Y", request))
        .extracting(Outcome::getSymbol, Outcome::getRejectReason)
        .containsExactly(tuple("Y", REJECT_REASON_UNKNOWN_SYMBOL));
    assertThat(log.ask("Y", Command.newBuilder().setPublish(VIEW_DEPTH)).getFailure())
        .extracting(Failure::getCode, Failure::getMessage)
        .containsExactly(5, "Y is not listed");
  }
}

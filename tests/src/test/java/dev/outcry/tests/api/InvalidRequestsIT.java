package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.TimeInForce;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InvalidRequestsIT extends OwnMarket {
  private record Case(String reason, Request request) {}

  private final List<Case> cases = new ArrayList<>();

  @BeforeEach
  void listTheCases() {
    alice.submit(market.sell("10").limit("100").id(1));
    request("INVALID_REQUEST", Request.Builder::clearAction);
    request("INVALID_REQUEST", request -> request.setSetPhaseValue(99));
    request("UNKNOWN_SYMBOL", request -> request.setSymbol(SharedExchange.unique("NONE")));
    request("UNKNOWN_SYMBOL", request -> request.setSymbol(""));
    request("UNKNOWN_SYMBOL", request -> request.setSymbol("not a\nsymbol"));
    request("INVALID_ACCOUNT", request -> request.setAccount(""));
    request("INVALID_ACCOUNT", request -> request.setAccount("a\u001b[2J"));
    request("UNKNOWN_ORDER", request -> request.setCancel(Cancel.newBuilder().setOrderId(77)));
    request(
        "UNKNOWN_ORDER",
        request -> request.setAccount(bob.name()).setCancel(Cancel.newBuilder().setOrderId(1)));
    request(
        "QUANTITY_NOT_POSITIVE",
        request -> request.setReduce(Reduce.newBuilder().setOrderId(1).setQuantity(-1)));
    request(
        "PRICE_OFF_TICK",
        request -> request.setAmend(Amend.newBuilder().setOrderId(1).setPrice(10001)));
    request(
        "INVALID_STOP",
        request -> request.setReplace(Replace.newBuilder().setOrderId(1).setStopPrice(9000)));
    request(
        "INVALID_REQUEST",
        request ->
            request.setUnknownFields(
                UnknownFieldSet.newBuilder()
                    .mergeLengthDelimitedField(99, ByteString.copyFrom(new byte[2000]))
                    .build()));
    place("INVALID_REQUEST", Place.Builder::clearSide);
    place("INVALID_REQUEST", place -> place.setTimeInForceValue(99));
    place("DUPLICATE_ORDER_ID", place -> place.setOrderId(1));
    place("PRICE_MISSING", Place.Builder::clearPrice);
    place("PRICE_NOT_ALLOWED", place -> place.setType(OrderType.ORDER_TYPE_MARKET));
    place("PRICE_OFF_TICK", place -> place.setPrice(10001));
    place("PRICE_OUT_OF_RANGE", place -> place.setPrice(-5));
    place("PRICE_OUT_OF_RANGE", place -> place.setPrice(Long.MAX_VALUE / 5 * 5));
    place("QUANTITY_NOT_POSITIVE", place -> place.setQuantity(0));
    place("QUANTITY_NOT_POSITIVE", place -> place.setQuantity(Long.MIN_VALUE));
    place("OVERFLOW", place -> place.setQuantity(Long.MAX_VALUE));
    place(
        "INVALID_POST_ONLY",
        place -> place.setPostOnly(true).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC));
    place("INVALID_DISPLAY", place -> place.setDisplay(0));
    place("TOO_MANY_SLICES", place -> place.setQuantity(1001).setDisplay(1));
    place(
        "INVALID_EXPIRY",
        place -> place.setTimeInForce(TimeInForce.TIME_IN_FORCE_GTD).setExpireAtNs(1));
  }

  @Test
  void eachGetsItsReasonAndTheStreamAndTheBookGoOn() {
    Recorder heard = new Recorder();
    OrderStream stream = client.openStream(StreamSettings.defaults(), heard);
    List<CompletableFuture<Outcome>> outcomes =
        cases.stream().map(each -> stream.submit(each.request)).toList();

    assertReasons(outcomes.stream().map(outcome -> outcome.join().getRejectReason()));
    assertThat(heard.reports).isEmpty();
    assertThat(stream.submit(valid().build()).join().getRejectReasonValue()).isZero();
    assertThat(heard.connections).hasValue(1);
  }

  @Test
  void aUnaryCallGivesTheSameReasons() {
    assertReasons(cases.stream().map(each -> client.submit(each.request).getRejectReason()));
  }

  @Test
  void aSymbolThatWasUnknownWorksOnceItIsListed() {
    OrderStream stream = client.openStream(StreamSettings.defaults(), new Recorder());
    Request request = valid().setSymbol(SharedExchange.unique("LATE")).build();
    assertThat(stream.submit(request).join().getRejectReason())
        .isEqualTo(RejectReason.REJECT_REASON_UNKNOWN_SYMBOL);
    try (OutcryClient operator = SharedExchange.get().connect()) {
      operator.putInstrument(terms().setSymbol(request.getSymbol()).build());
    }
    assertThat(stream.submit(request).join())
        .extracting(Outcome::getRejectReasonValue, Outcome::getNumber)
        .containsExactly(0, 1L);
  }

  private void assertReasons(Stream<RejectReason> reasons) {
    assertThat(reasons.map(reason -> reason.name().replace("REJECT_REASON_", "")))
        .containsExactlyElementsOf(cases.stream().map(Case::reason).toList());
    assertThat(resting()).containsExactly("sell 10 at 100.00 #1");
  }

  /** A request that would trade, so that one let through shows in the book. */
  private Request.Builder valid() {
    return market.buy("1").limit("100").id(2).toRequest(alice.name()).toBuilder();
  }

  private void request(String reason, UnaryOperator<Request.Builder> fault) {
    cases.add(new Case(reason, fault.apply(valid()).build()));
  }

  private void place(String reason, UnaryOperator<Place.Builder> fault) {
    request(reason, request -> request.setPlace(fault.apply(request.getPlace().toBuilder())));
  }
}

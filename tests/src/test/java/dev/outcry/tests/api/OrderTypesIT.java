package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Account;
import dev.outcry.client.Instruction;
import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderStream;
import dev.outcry.client.StreamSettings;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Indicative;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Phase;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of order, from the stream to its owner's reports and the public feeds. */
class OrderTypesIT extends OwnMarket {
  private final Recorder heard = new Recorder();
  private final OrderStream stream = client.openStream(StreamSettings.defaults(), heard);
  private final List<Trade> streamed = new CopyOnWriteArrayList<>();

  @BeforeEach
  void followTrades() {
    market.subscribeTrades(streamed::add);
  }

  @Test
  void limitMarketIocAndFok() {
    send(alice, market.sell("10").limit("100").id(1), market.sell("10").limit("101").id(2));
    send(
        bob,
        market.buy("4").limit("102").id(3),
        market.buy("8").limit("100").immediateOrCancel().id(4),
        market.buy("11").limit("101").fillOrKill().id(5),
        market.buy("3").limit("101").fillOrKill().id(6),
        market.buy("9").atMarket().id(7));

    assertThat(heard.story(1))
        .containsExactly("accepted", "fill 4, 6 open", "fill 6, 0 open", "filled");
    assertThat(heard.story(4)).containsExactly("accepted", "fill 6, 2 open", "unfilled");
    assertThat(heard.story(5)).containsExactly("accepted", "unfilled");
    assertThat(heard.story(7)).containsExactly("accepted", "fill 7, 2 open", "unfilled");
    assertThat(resting()).isEmpty();
    assertTrades("4 at 100.00 buy", "6 at 100.00 buy", "3 at 101.00 buy", "7 at 101.00 buy");
  }

  @Test
  void icebergPostOnlyAndStops() {
    send(
        alice,
        market.sell("7").limit("100").iceberg("3").id(1),
        market.sell("9").limit("101").postOnly().id(2));
    send(
        bob,
        market.buy("1").limit("100").postOnly().id(3),
        market.buy("4").atMarket().stop("100").id(4),
        market.buy("9").limit("101").stop("101").id(5),
        market.buy("4").limit("100").id(6));

    assertThat(heard.outcomes)
        .filteredOn(outcome -> outcome.getTag() == 3)
        .extracting(Outcome::getRejectReason)
        .containsExactly(RejectReason.REJECT_REASON_POST_ONLY_WOULD_TRADE);
    assertThat(heard.story(5)).containsExactly("accepted", "triggered", "fill 8, 1 open");
    assertThat(resting()).containsExactly("buy 1 at 101.00 #5");
    assertTrades(
        "3 at 100.00 buy",
        "1 at 100.00 buy",
        "2 at 100.00 buy",
        "1 at 100.00 buy",
        "1 at 101.00 buy",
        "8 at 101.00 buy");
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, 'accepted,fill 3, 2 open', 'accepted,fill 3, 0 open,filled'",
    "CANCEL_INCOMING, accepted, 'accepted,self_trade'",
    "CANCEL_RESTING, 'accepted,self_trade', accepted",
    "CANCEL_BOTH, 'accepted,self_trade', 'accepted,self_trade'",
    "DECREMENT, 'accepted,changed', 'accepted,self_trade'"
  })
  void selfTradePrevention(String mode, String resting, String incoming) {
    SelfTradePrevention prevention = SelfTradePrevention.valueOf("SELF_TRADE_PREVENTION_" + mode);
    send(
        alice,
        market.sell("5").limit("100").id(1),
        market.buy("3").limit("100").selfTradePrevention(prevention).id(2));
    assertThat(String.join(",", heard.story(1))).isEqualTo(resting);
    assertThat(String.join(",", heard.story(2))).isEqualTo(incoming);
  }

  @Test
  void changesKeepOrLoseThePlaceInTheQueue() {
    for (int id = 1; id <= 6; id++) {
      send(alice, market.buy("10").limit("99").id(id));
    }
    send(
        alice,
        market.amend(1).quantity("11"),
        market.replace(2).quantity("5"),
        market.reduce(3, BigDecimal.ONE),
        market.amend(4).quantity("8"),
        market.cancel(5),
        market.replace(6, Side.SIDE_SELL).price("100"));

    assertThat(resting())
        .containsExactly(
            "buy 9 at 99.00 #3",
            "buy 8 at 99.00 #4",
            "buy 11 at 99.00 #1",
            "buy 5 at 99.00 #2",
            "sell 10 at 100.00 #6");
    assertThat(
            stream
                .submit(market.cancelAll(Side.SIDE_BUY).toRequest(alice.name()))
                .join()
                .getCancelled())
        .isEqualTo(4);
    assertThat(heard.story(3)).containsExactly("accepted", "changed", "cancelled");
  }

  @Test
  void aGtdOrderExpiresOnASilentBookAndADayOrderAtTheClose() {
    LocalBook book = market.subscribeBook();
    send(
        alice,
        market.buy("1").limit("98").day().id(1),
        market.buy("1").limit("99").goodTill(Instant.now().plusSeconds(3)).id(2));

    eventually()
        .untilAsserted(() -> assertThat(heard.story(2)).containsExactly("accepted", "expired"));
    eventually()
        .untilAsserted(
            () ->
                assertThat(book.bids(5))
                    .extracting(bid -> bid.price().intValue())
                    .containsExactly(98));
    market.setPhase(Phase.PHASE_CLOSE);
    eventually()
        .untilAsserted(() -> assertThat(heard.story(1)).containsExactly("accepted", "expired"));
    eventually().until(() -> book.bestBid().isEmpty());
  }

  @Test
  void anAuctionShowsItsPriceAndUncrossesAtIt() {
    List<StreamStatusResponse> statuses = new CopyOnWriteArrayList<>();
    market.subscribeStatus(statuses::add);
    market.setPhase(Phase.PHASE_AUCTION);
    send(alice, market.sell("5").limit("99").id(1));
    send(bob, market.buy("8").limit("101").id(2));

    Indicative expected = Indicative.newBuilder().setPrice(10100).setVolume(5).build();
    eventually()
        .untilAsserted(
            () ->
                assertThat(statuses)
                    .extracting(status -> status.getStatus().getIndicative())
                    .contains(expected));
    assertThat(rejection(() -> bob.submit(market.buy("1").atMarket())))
        .isEqualTo(RejectReason.REJECT_REASON_NOT_ALLOWED_IN_AUCTION);
    market.setPhase(Phase.PHASE_OPEN);
    assertTrades("5 at 101.00 auction");
    eventually()
        .untilAsserted(
            () ->
                assertThat(statuses)
                    .last()
                    .extracting(
                        status -> status.getTicker().getLast(),
                        status -> status.getCandle().getVolume())
                    .containsExactly(10100L, "5"));
  }

  @Test
  void proRataSharesBySize() {
    list(terms().setAllocation(Allocation.ALLOCATION_PRO_RATA));
    send(
        alice,
        market.buy("30").limit("99").id(1),
        market.buy("20").limit("99").id(2),
        market.buy("10").limit("99").id(3));
    send(bob, market.sell("10").atMarket().id(4));
    assertTrades("6 at 99.00 sell", "3 at 99.00 sell", "1 at 99.00 sell");
  }

  @Test
  void suspensionAndDelistingTellTheOwner() {
    send(alice, market.buy("1").limit("99").id(1));
    send(bob, market.buy("1").limit("99").id(2));

    assertThat(alice.suspend()).isEqualTo(1);
    assertThat(rejection(() -> alice.submit(market.buy("1").limit("99"))))
        .isEqualTo(RejectReason.REJECT_REASON_ACCOUNT_SUSPENDED);
    alice.resume();
    assertThat(market.delist()).isEqualTo(1);
    send(alice, market.buy("1").limit("99").id(3));

    assertThat(heard.story(1)).containsExactly("accepted", "account_suspended");
    assertThat(heard.story(2)).containsExactly("accepted", "delisted");
    assertThat(heard.outcomes)
        .last()
        .extracting(Outcome::getRejectReason)
        .isEqualTo(RejectReason.REJECT_REASON_DELISTED);
  }

  private void send(Account account, Instruction... instructions) {
    for (Instruction instruction : instructions) {
      stream.send(instruction.toRequest(account.name()));
    }
    stream.flush();
  }

  /** The gRPC stream, the query and the Kafka topic must all show just these. */
  private void assertTrades(String... expected) {
    eventually().until(() -> streamed.size() >= expected.length);
    assertThat(streamed)
        .extracting(
            trade ->
                "%d at %s %s"
                    .formatted(
                        trade.getQuantity(),
                        market.units().price(trade.getPrice()),
                        EnumWords.of(trade.getAggressor())))
        .containsExactly(expected);
    assertThat(market.trades()).isEqualTo(streamed);
    eventually().untilAsserted(() -> assertThat(publishedTrades()).isEqualTo(streamed));
  }
}

package dev.outcry.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.OrderListener;
import dev.outcry.replay.venue.LocalVenue;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Phase;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class InstrumentTradersTest implements OrderListener {
  private static final DemoInstrument ACME = DemoInstrument.ALL.get(0);

  private final LocalVenue venue = new LocalVenue();
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Long> fillPrices = new ArrayList<>();
  private final List<RejectReason> rejects = new ArrayList<>();
  private Instrument terms;
  private InstrumentTraders traders;

  @ParameterizedTest
  @FieldSource("dev.outcry.demo.DemoInstrument#ALL")
  void keepsABoundedTwoSidedMarketThatTrades(DemoInstrument instrument) {
    start(instrument, instrument.terms());
    for (int i = 0; i < 300; i++) {
      run(10);
      assertTwoSided();
    }
    long anchor = instrument.price().movePointRight(terms.getPriceScale()).longValueExact();
    long reach = (InstrumentTraders.MAX_DRIFT_TICKS + 5) * terms.getTick();
    assertThat(fillPrices)
        .hasSizeGreaterThan(1000)
        .allMatch(price -> Math.abs(price - anchor) <= reach);
    assertThat(fillPrices.stream().distinct()).hasSizeGreaterThan(10);
    assertThat(rejects).hasSizeLessThan(300).isSubsetOf(RejectReason.REJECT_REASON_UNKNOWN_ORDER);
  }

  @Test
  void restartsLeaveNoOldQuotesBehind() {
    for (int i = 0; i < 3; i++) {
      start(ACME, ACME.terms());
      run(20);
      assertTwoSided();
    }
  }

  @Test
  void tradesOnTheTermsThatAreListed() {
    start(ACME, ACME.terms().toBuilder().setPriceScale(0).setTick(5).setLot(100).build());
    run(100);
    assertTwoSided();
    assertThat(rejects).isSubsetOf(RejectReason.REJECT_REASON_UNKNOWN_ORDER);
  }

  @Test
  void comesBackAfterAHalt() {
    start(ACME, ACME.terms());
    Request.Builder phase = Request.newBuilder().setSymbol("ACME");
    venue.send(phase.setSetPhase(Phase.PHASE_HALT).build());
    run(500);
    venue.send(phase.setSetPhase(Phase.PHASE_OPEN).build());
    run(30);
    assertTwoSided();
  }

  @Override
  public void onReport(Report report) {
    traders.onReport(report);
    if (report.hasFill()) {
      fillPrices.add(report.getFill().getPrice());
    }
  }

  @Override
  public void onOutcome(Outcome outcome) {
    traders.onOutcome(outcome);
    if (outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      rejects.add(outcome.getRejectReason());
    }
  }

  private void start(DemoInstrument instrument, Instrument listed) {
    venue.listen(this);
    terms = venue.listIfNew(listed);
    traders = new InstrumentTraders(instrument, terms, random);
    traders.takeOver(GetDepthResponse.getDefaultInstance()).forEach(venue::send);
  }

  private void run(int steps) {
    for (int i = 0; i < steps; i++) {
      traders.step().forEach(venue::send);
      venue.flush();
    }
  }

  private void assertTwoSided() {
    List<Order> book = new ArrayList<>();
    venue.forEachRestingOrder(terms.getSymbol(), book::add);
    assertThat(book).hasSizeBetween(InstrumentTraders.QUOTES / 2, InstrumentTraders.QUOTES);
    assertThat(book).extracting(Order::getSide).contains(Side.SIDE_BUY, Side.SIDE_SELL);
  }
}

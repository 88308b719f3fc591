package dev.outcry.demo;

import dev.outcry.v1.Allocation;
import dev.outcry.v1.Instrument;
import dev.outcry.wire.Instruments;
import java.math.BigDecimal;
import java.util.List;

/**
 * An invented instrument, and how it trades.
 *
 * @param terms without assets, which only {@link PlayMoney} adds
 * @param price what the market keeps returning to
 * @param typicalLots the median order
 */
record DemoInstrument(Instrument terms, BigDecimal price, int typicalLots) {
  static final List<DemoInstrument> ALL =
      List.of(
          of("ACME", "0.01", "1", Allocation.ALLOCATION_PRICE_TIME, "100", 60),
          of("COIN-USD", "0.5", "0.0001", Allocation.ALLOCATION_PRICE_TIME, "42000", 1500),
          of("EUR-USD", "0.00001", "1000", Allocation.ALLOCATION_PRICE_TIME, "1.085", 250),
          of("RATE-FUT", "0.005", "1", Allocation.ALLOCATION_PRO_RATA, "96.5", 200));

  private static DemoInstrument of(
      String symbol,
      String tick,
      String lot,
      Allocation allocation,
      String price,
      int typicalLots) {
    Instrument steps = Instruments.of(symbol, new BigDecimal(tick), new BigDecimal(lot));
    Instrument terms = steps.toBuilder().setAllocation(allocation).build();
    return new DemoInstrument(terms, new BigDecimal(price), typicalLots);
  }
}

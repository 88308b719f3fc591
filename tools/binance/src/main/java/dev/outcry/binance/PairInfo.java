package dev.outcry.binance;

import dev.outcry.v1.Instrument;
import java.math.BigDecimal;

/**
 * A pair's terms, from Binance's exchange info.
 *
 * @param symbol Binance's name for it
 * @param status such as TRADING or BREAK
 * @param tick the step of prices, with no needless zeros after the point
 * @param lot the step of quantities, likewise
 */
public record PairInfo(String symbol, String status, BigDecimal tick, BigDecimal lot) {
  /** Returns the same tick and lot, as an instrument of ours. */
  Instrument asInstrument(String ourSymbol) {
    return Instrument.newBuilder()
        .setSymbol(ourSymbol)
        .setPriceScale(tick.scale())
        .setTick(tick.unscaledValue().longValueExact())
        .setQuantityScale(lot.scale())
        .setLot(lot.unscaledValue().longValueExact())
        .build();
  }
}

package dev.outcry.wire;

import dev.outcry.v1.Instrument;
import java.math.BigDecimal;

/** Makes the terms of new instruments. */
public final class Instruments {
  private Instruments() {}

  /** Returns an instrument whose decimal places are those of its tick and its lot. */
  public static Instrument of(String symbol, BigDecimal tick, BigDecimal lot) {
    return Instrument.newBuilder()
        .setSymbol(symbol)
        .setPriceScale(tick.scale())
        .setTick(tick.unscaledValue().longValueExact())
        .setQuantityScale(lot.scale())
        .setLot(lot.unscaledValue().longValueExact())
        .build();
  }
}

package dev.outcry.matcher.market;

import dev.outcry.log.v1.BarState;
import dev.outcry.v1.Candle;
import dev.outcry.v1.Ticker;

/** The open, high, low, close and volume of the trades in one span of time. */
final class OhlcBar {
  final long startNs;
  private final long open;
  private final ExactSum volume;
  private final ExactSum notional;
  private long high;
  private long low;
  private long close;
  private long trades;

  /** Starts an empty bar that opens at this price. The caller then adds the first trade. */
  OhlcBar(long startNs, long price) {
    this(
        BarState.newBuilder()
            .setStartNs(startNs)
            .setOpen(price)
            .setHigh(price)
            .setLow(price)
            .build());
  }

  OhlcBar(BarState saved) {
    startNs = saved.getStartNs();
    open = saved.getOpen();
    high = saved.getHigh();
    low = saved.getLow();
    close = saved.getClose();
    volume = new ExactSum(saved.getVolume());
    notional = new ExactSum(saved.getNotional());
    trades = saved.getTrades();
  }

  void add(long price, long quantity) {
    high = Math.max(high, price);
    low = Math.min(low, price);
    close = price;
    volume.add(quantity);
    notional.addProduct(price, quantity);
    trades++;
  }

  void add(OhlcBar later) {
    high = Math.max(high, later.high);
    low = Math.min(low, later.low);
    close = later.close;
    volume.add(later.volume);
    notional.add(later.notional);
    trades += later.trades;
  }

  long open() {
    return open;
  }

  Candle candle(DecimalScales scales) {
    return Candle.newBuilder()
        .setStartNs(startNs)
        .setOpen(open)
        .setHigh(high)
        .setLow(low)
        .setClose(close)
        .setVolume(scales.volume(volume.value()))
        .setTrades(trades)
        .build();
  }

  Ticker.Builder ticker(DecimalScales scales) {
    return Ticker.newBuilder()
        .setOpen(open)
        .setHigh(high)
        .setLow(low)
        .setVolume(scales.volume(volume.value()))
        .setVwap(scales.mean(notional.value(), 0, volume.value()))
        .setTrades(trades);
  }

  BarState save() {
    return BarState.newBuilder()
        .setStartNs(startNs)
        .setOpen(open)
        .setHigh(high)
        .setLow(low)
        .setClose(close)
        .setVolume(volume.save())
        .setNotional(notional.save())
        .setTrades(trades)
        .build();
  }
}

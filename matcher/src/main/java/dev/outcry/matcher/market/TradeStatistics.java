package dev.outcry.matcher.market;

import com.google.common.collect.Lists;
import dev.outcry.log.v1.BarState;
import dev.outcry.log.v1.TapeState;
import dev.outcry.v1.Candle;
import dev.outcry.v1.Ticker;
import dev.outcry.v1.Trade;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A market's latest trades, its day so far, and its one-minute candles. */
final class TradeStatistics {
  static final int MAX_MINUTES = 1_440;
  private static final int MAX_TRADES = 100;
  private static final long MINUTE_NS = 60 * TradingCalendar.SECOND_NS;

  private final DecimalScales scales;
  private final Deque<Trade> recent = new ArrayDeque<>();
  private final Deque<OhlcBar> minutes = new ArrayDeque<>();
  private @Nullable OhlcBar day;

  TradeStatistics(DecimalScales scales, TapeState saved) {
    this.scales = scales;
    recent.addAll(saved.getRecentList());
    saved.getMinutesList().forEach(minute -> minutes.add(new OhlcBar(minute)));
    day = saved.hasDay() ? new OhlcBar(saved.getDay()) : null;
  }

  /** Returns the id of the last trade, or 0. */
  long lastTradeId() {
    return recent.isEmpty() ? 0 : recent.getLast().getTradeId();
  }

  void add(Trade trade) {
    append(recent, trade, MAX_TRADES);
    long price = trade.getPrice();
    long minuteNs = trade.getTimeNs() / MINUTE_NS * MINUTE_NS;
    if (minutes.isEmpty() || minutes.getLast().startNs != minuteNs) {
      append(minutes, new OhlcBar(minuteNs, price), MAX_MINUTES);
    }
    minutes.getLast().add(price, trade.getQuantity());
    if (day == null) {
      day = new OhlcBar(trade.getTimeNs(), price);
    }
    day.add(price, trade.getQuantity());
  }

  private static <T> void append(Deque<T> items, T item, int most) {
    if (items.size() == most) {
      items.removeFirst();
    }
    items.addLast(item);
  }

  boolean hasTradedToday() {
    return day != null;
  }

  void endDay() {
    day = null;
  }

  Ticker ticker() {
    Ticker.Builder ticker =
        day == null
            ? Ticker.newBuilder().setVolume(scales.volume(BigInteger.ZERO))
            : day.ticker(scales);
    if (!recent.isEmpty()) {
      ticker.setLast(recent.getLast().getPrice());
    }
    return ticker.build();
  }

  @Nullable Candle lastCandle() {
    return minutes.isEmpty() ? null : minutes.getLast().candle(scales);
  }

  List<Candle> candles(int spanMinutes) {
    long spanNs = spanMinutes * MINUTE_NS;
    Deque<OhlcBar> spans = new ArrayDeque<>();
    for (OhlcBar minute : minutes) {
      long startNs = minute.startNs / spanNs * spanNs;
      if (spans.isEmpty() || spans.getLast().startNs != startNs) {
        spans.add(new OhlcBar(startNs, minute.open));
      }
      spans.getLast().add(minute);
    }
    return spans.stream().map(span -> span.candle(scales)).toList();
  }

  Collection<Trade> recent() {
    return recent;
  }

  int size() {
    return recent.size() + minutes.size();
  }

  /** Returns a way to encode the statistics later, as they are now. */
  Supplier<TapeState> freeze() {
    TapeState.Builder saved = TapeState.newBuilder().addAllRecent(recent);
    if (day != null) {
      saved.setDay(day.save());
    }
    List<OhlcBar> bars = new ArrayList<>(minutes);
    if (!bars.isEmpty()) {
      // Only the last minute can still change.
      bars.set(bars.size() - 1, new OhlcBar(minutes.getLast().save()));
    }
    return () -> saved.addAllMinutes(Lists.transform(bars, OhlcBar::save)).build();
  }

  /** The open, high, low, close and volume of the trades in one span of time. */
  private static final class OhlcBar {
    final long startNs;
    final long open;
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
}

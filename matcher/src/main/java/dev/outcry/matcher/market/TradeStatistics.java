package dev.outcry.matcher.market;

import dev.outcry.log.v1.TapeState;
import dev.outcry.v1.Candle;
import dev.outcry.v1.Ticker;
import dev.outcry.v1.Trade;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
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
        spans.add(new OhlcBar(startNs, minute.open()));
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

  TapeState save() {
    TapeState.Builder saved = TapeState.newBuilder().addAllRecent(recent);
    minutes.forEach(minute -> saved.addMinutes(minute.save()));
    if (day != null) {
      saved.setDay(day.save());
    }
    return saved.build();
  }
}

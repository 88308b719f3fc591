package dev.outcry.backtest;

import dev.outcry.backtest.BacktestResult.Moment;
import java.util.ArrayList;
import java.util.List;

/** Keeps the last moment of each span of time, and doubles the span whenever there are too many. */
final class TimeSeries {
  private static final int MAX_MOMENTS = 1_000;

  private List<Moment> moments = new ArrayList<>();
  private long spanNs = 1;

  void add(Moment moment) {
    append(moment);
    while (moments.size() > MAX_MOMENTS) {
      List<Moment> finer = moments;
      moments = new ArrayList<>();
      spanNs *= 2;
      finer.forEach(this::append);
    }
  }

  List<Moment> moments() {
    return List.copyOf(moments);
  }

  // The first moment stays, to say when the run began.
  private void append(Moment next) {
    int last = moments.size() - 1;
    if (last < 1 || moments.get(last).timeNs() / spanNs != next.timeNs() / spanNs) {
      moments.add(next);
      return;
    }
    Moment old = moments.get(last);
    moments.set(
        last,
        new Moment(
            next.timeNs(),
            next.with(),
            next.without(),
            next.position(),
            next.profit(),
            next.boughtAt() == null ? old.boughtAt() : next.boughtAt(),
            next.soldAt() == null ? old.soldAt() : next.soldAt()));
  }
}

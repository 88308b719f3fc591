package dev.outcry.tests.faults;

import com.google.common.math.Quantiles;
import dev.outcry.replay.print.TextTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The pauses of each kind of fault, in milliseconds. Thread-safe. */
final class PauseTable {
  private final Map<String, List<FaultTimer.Result>> results = new TreeMap<>();

  synchronized void add(Fault fault, FaultTimer.Result result) {
    results.computeIfAbsent(fault.name(), name -> new ArrayList<>()).add(result);
  }

  @Override
  public synchronized String toString() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("pause, ms", "count", "stalled", "median", "longest", "heal median", "longest"));
    results.forEach(
        (name, all) -> {
          List<String> row = new ArrayList<>(List.of(name, String.valueOf(all.size())));
          row.add(String.valueOf(all.stream().filter(FaultTimer.Result::stalled).count()));
          row.addAll(medianAndLongest(all, FaultTimer.Result::pause));
          row.addAll(medianAndLongest(all, FaultTimer.Result::pauseAtHeal));
          rows.add(row);
        });
    return TextTable.align(rows);
  }

  private static List<String> medianAndLongest(
      List<FaultTimer.Result> results, Function<FaultTimer.Result, Duration> pause) {
    List<Long> millis = results.stream().map(pause).map(Duration::toMillis).toList();
    long median = Math.round(Quantiles.median().compute(millis));
    return List.of(String.valueOf(median), String.valueOf(Collections.max(millis)));
  }
}

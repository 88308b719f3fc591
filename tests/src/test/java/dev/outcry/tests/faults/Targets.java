package dev.outcry.tests.faults;

import static dev.outcry.tests.faults.Drill.InFolder.print;

import java.time.Duration;

/** Prints a drill's figures beside their targets, as they come. */
final class Targets {
  private static final String NAME = "%-76s";

  private double worstRatio;

  Targets() {
    print(NAME + " %8s %8s", "a pause, unless it says otherwise", "ms", "target");
  }

  void add(String name, Duration time, Duration target) {
    double ratio = (double) time.toNanos() / target.toNanos();
    print(NAME + " %,8d %,8d%s", name, time.toMillis(), target.toMillis(), note(ratio));
  }

  void add(String name, double share, double target) {
    print(NAME + " %8.3f %8.3f%s", name, share, target, note(share / target));
  }

  /** Prints a figure that has no target. */
  void add(String name, Duration time) {
    print(NAME + " %,8d", name, time.toMillis());
  }

  private String note(double ratio) {
    worstRatio = Math.max(worstRatio, ratio);
    return ratio > 1 ? "  MISSED" : "";
  }

  /** Returns the highest of figure over target. */
  double worstRatio() {
    return worstRatio;
  }
}

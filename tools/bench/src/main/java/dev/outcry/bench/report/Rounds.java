package dev.outcry.bench.report;

import dev.outcry.cli.Failure;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Takes measurements in turn, so that a slow spell of the machine falls on all of them alike. */
public final class Rounds {
  private static final int MAX_ROUNDS = 1_000;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Measured rounds (default: ${DEFAULT-VALUE}).")
  int measured = 7;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Rounds before those (default: ${DEFAULT-VALUE}).")
  int warmUp = 2;

  private boolean collects = true;

  /** Sets the default number of measured rounds. */
  public Rounds measuring(int rounds) {
    measured = rounds;
    return this;
  }

  /** Leaves the heap alone between measurements, so that its pauses fall within them. */
  public Rounds withoutCollecting() {
    collects = false;
    return this;
  }

  /** Runs each measurement without keeping its result, so that the JIT has compiled it. */
  public void warm(List<DoubleSupplier> measurements) {
    if (measured < 1 || measured > MAX_ROUNDS || warmUp < 0 || warmUp > MAX_ROUNDS) {
      throw Failure.usage("--rounds must be from 1, and --warm-up from 0, to " + MAX_ROUNDS);
    }
    sample(measurements, warmUp);
  }

  /** Runs each measurement once, without keeping its result. */
  public void runOnce(List<DoubleSupplier> measurements) {
    sample(measurements, 1);
  }

  /** Returns each measurement's median. */
  public double[] medians(List<DoubleSupplier> measurements) {
    return Stream.of(sample(measurements, measured)).mapToDouble(Rounds::median).toArray();
  }

  /** Each round starts one measurement further on, and each measurement on a clean heap. */
  private double[][] sample(List<DoubleSupplier> measurements, int rounds) {
    double[][] samples = new double[measurements.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int turn = 0; turn < samples.length; turn++) {
        int next = (round + turn) % samples.length;
        if (collects) {
          System.gc();
        }
        samples[next][round] = measurements.get(next).getAsDouble();
      }
    }
    return samples;
  }

  private static double median(double[] samples) {
    Arrays.sort(samples);
    return (samples[(samples.length - 1) / 2] + samples[samples.length / 2]) / 2;
  }
}

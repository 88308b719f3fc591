package dev.outcry.bench.scaling;

/** Something to time in a small book and in a large one. */
record ScalingCase(String name, Setup setup) {
  interface Setup {
    /** Fills an empty market, which is not timed, and returns the work, which is. */
    Runnable prepare(CheckedBook market, int size);
  }

  Runnable prepare(int size) {
    return setup.prepare(new CheckedBook(), size);
  }
}

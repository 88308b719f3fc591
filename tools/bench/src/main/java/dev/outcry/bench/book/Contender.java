package dev.outcry.bench.book;

/** An order book under test. Each has its own loop, so the JIT compiles it for that book. */
interface Contender {
  String name();

  /** Makes an empty book, which is not timed, and returns the run of the workload, which is. */
  Runnable prepare(Workload workload, EventDigest digest);
}

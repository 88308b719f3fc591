package dev.outcry.console.ladder;

/** A market that a ladder can show. */
public interface LadderSource extends AutoCloseable {
  /** Returns the market now, up to this many levels a side. Throws if it has ended for good. */
  LadderFrame frame(int levels);

  @Override
  void close();
}

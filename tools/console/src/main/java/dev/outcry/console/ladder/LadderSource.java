package dev.outcry.console.ladder;

/** A market that a ladder can show. */
public interface LadderSource extends AutoCloseable {
  /**
   * Returns the market now, with at most so many levels a side. Throws if it has ended for good.
   */
  LadderFrame picture(int levels);

  @Override
  void close();
}

package dev.outcry.replay.rows;

/** What a row asks for. */
public enum RowAction {
  NEW,
  CANCEL,
  REDUCE,
  AMEND,
  REPLACE,
  AUCTION,
  OPEN,
  HALT,
  CLOSE;

  /** False for the operator's actions, which change an instrument's phase. */
  public boolean namesAnOrder() {
    return switch (this) {
      case NEW, CANCEL, REDUCE, AMEND, REPLACE -> true;
      case AUCTION, OPEN, HALT, CLOSE -> false;
    };
  }
}

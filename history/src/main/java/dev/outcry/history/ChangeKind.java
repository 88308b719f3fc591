package dev.outcry.history;

import java.util.Locale;

/** What a row of {@code order_changes} tells: a change that happened, or a rejected request. */
public enum ChangeKind {
  CHANGED,
  TRIGGERED,
  CANCEL,
  REDUCE,
  AMEND,
  REPLACE;

  public final String word = name().toLowerCase(Locale.ROOT);

  public static ChangeKind read(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }
}

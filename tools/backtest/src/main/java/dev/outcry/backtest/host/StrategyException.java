package dev.outcry.backtest.host;

import java.util.Arrays;

/** A strategy threw, exceeded a limit or did not finish. The message is one line. */
public final class StrategyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StrategyException(String message) {
    super(message);
  }

  StrategyException(Class<?> strategy, String when, Throwable thrown) {
    super("the strategy threw " + when + ": " + thrown + place(strategy, thrown), thrown);
  }

  /** The innermost line of the strategy's own class. */
  private static String place(Class<?> strategy, Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .filter(frame -> (frame.getClassName() + "$").startsWith(strategy.getName() + "$"))
        .findFirst()
        .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
        .orElse("");
  }
}

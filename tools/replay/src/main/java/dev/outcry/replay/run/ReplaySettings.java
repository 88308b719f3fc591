package dev.outcry.replay.run;

import dev.outcry.v1.Instrument;
import dev.outcry.wire.Instruments;
import dev.outcry.wire.Names;
import java.math.BigDecimal;

/**
 * How to replay. The constructor throws an IllegalArgumentException that starts with the name of a
 * bad setting.
 *
 * @param symbol for rows that name none
 * @param tick of symbols not yet listed; its decimal places become theirs
 * @param lot likewise
 * @param commandsPerSecond the most to send, or infinity
 */
public record ReplaySettings(
    String symbol, BigDecimal tick, BigDecimal lot, double commandsPerSecond) {
  private static final int MAX_DIGITS = 18;
  private static final double MIN_RATE = 0.001;

  public ReplaySettings {
    if (!Names.isSymbol(symbol)) {
      throw new IllegalArgumentException("symbol is not valid: " + Names.SYMBOL_RULE);
    }
    tick = checkStep("tick", tick);
    lot = checkStep("lot", lot);
    if (Double.isNaN(commandsPerSecond) || commandsPerSecond < MIN_RATE) {
      throw new IllegalArgumentException("rate must be at least " + MIN_RATE);
    }
  }

  /** Returns the terms on which a symbol is listed if it is new. */
  public Instrument terms(String listedSymbol) {
    return Instruments.of(listedSymbol, tick, lot);
  }

  private static BigDecimal checkStep(String name, BigDecimal step) {
    long digits = step.precision() - Math.min(0L, step.scale());
    if (step.signum() <= 0 || step.scale() > MAX_DIGITS || digits > MAX_DIGITS) {
      throw new IllegalArgumentException(
          name + " must be positive, with at most " + MAX_DIGITS + " digits and decimal places");
    }
    return step.setScale(Math.max(0, step.scale()));
  }
}

package dev.outcry.replay.run;

import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import dev.outcry.wire.Instruments;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/**
 * How to replay. The constructor throws an IllegalArgumentException that starts with the name of a
 * bad setting.
 *
 * @param symbol for rows that name none
 * @param tick of symbols not yet listed; its decimal places become theirs
 * @param lot likewise
 * @param commandsPerSecond the most to send, or infinity
 * @param oneByOne whether each row waits for the answer to the one before
 * @param assets to list first
 * @param instruments to list next, or bring up to date, by symbol
 */
public record ReplaySettings(
    String symbol,
    BigDecimal tick,
    BigDecimal lot,
    double commandsPerSecond,
    boolean oneByOne,
    List<Asset> assets,
    Map<String, Instrument> instruments) {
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

  /** Creates settings that list nothing first, and send rows as fast as they can. */
  public ReplaySettings(String symbol, BigDecimal tick, BigDecimal lot) {
    this(symbol, tick, lot, Double.POSITIVE_INFINITY, false, List.of(), Map.of());
  }

  /** Returns the terms on which a symbol is listed if it is new. */
  public Instrument terms(String listedSymbol) {
    return instruments.getOrDefault(listedSymbol, Instruments.of(listedSymbol, tick, lot));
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

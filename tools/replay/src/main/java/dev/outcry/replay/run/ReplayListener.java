package dev.outcry.replay.run;

import dev.outcry.v1.Aggressor;
import dev.outcry.v1.Balance;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Receives a replay's results on its thread, in the order of the rows that caused them. Numbers
 * have their instrument's decimal places, and ids are as the file wrote them.
 */
public interface ReplayListener {
  record Trade(
      String symbol,
      BigDecimal price,
      BigDecimal quantity,
      String buyId,
      String sellId,
      Aggressor aggressor) {}

  record Reject(long line, String id, RejectReason reason) {}

  record RestingOrder(
      String symbol, Side side, BigDecimal price, String id, BigDecimal open, BigDecimal shown) {}

  /** How things stand at the end. Each visit reads from the venue. */
  interface FinalState {
    /** The rows that were run, movements included. */
    long commands();

    long movements();

    /** Symbols in the order the input first names them; bids best first, then asks. */
    void forEachRestingOrder(Consumer<RestingOrder> action);

    /** The input's accounts and the venue's, sorted by account and then by asset. */
    void forEachBalance(BiConsumer<String, Balance> action);
  }

  default void onTrade(Trade trade) {}

  default void onReject(Reject reject) {}

  /** Every row has had its outcome. Not called if the replay stops early. */
  default void onEnd(FinalState state) {}

  /** Writes out what is buffered. Called a few times a second, and last of all. */
  default void flush() {}
}

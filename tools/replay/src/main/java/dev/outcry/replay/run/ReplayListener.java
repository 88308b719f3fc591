package dev.outcry.replay.run;

import dev.outcry.v1.Aggressor;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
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

  /** The books at the end. Each visit reads them from the venue. */
  interface Books {
    /** Symbols in the order the input first names them; bids best first, then asks. */
    void forEach(Consumer<RestingOrder> action);
  }

  default void onTrade(Trade trade) {}

  default void onReject(Reject reject) {}

  /** Every row has had its outcome. Not called if the replay stops early. */
  default void onEnd(long commands, Books books) {}

  /** Writes out what is buffered. Called a few times a second, and last of all. */
  default void flush() {}
}

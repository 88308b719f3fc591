package dev.outcry.history.write;

import dev.outcry.history.ChangeKind;
import dev.outcry.history.Period;
import dev.outcry.v1.Fill;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.Order;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The rows that a recorder makes. {@link Tables} says which column takes what. */
public final class Rows {
  private Rows() {}

  /**
   * An order.
   *
   * @param first its terms on arrival, which are written only with the new row
   * @param endedEntry orders its end among its other events; 0 while it is live, like its time
   */
  public record OrderRow(
      RecordedOrder id,
      Order first,
      Order latest,
      RejectReason rejectReason,
      long endedNs,
      long endedEntry) {}

  /**
   * An order's terms after a change, or those that a rejected request asked for.
   *
   * @param orderEntry 0 if the request named no live order
   */
  public record ChangeRow(
      long timeNs,
      long entry,
      RecordedOrder.Key order,
      long orderEntry,
      ChangeKind kind,
      RejectReason rejectReason,
      Terms terms) {}

  /** The terms that can change. A request leaves out those that it would keep. */
  public record Terms(
      Side side,
      @Nullable Long price,
      @Nullable Long quantity,
      @Nullable Long filled,
      @Nullable Long display,
      @Nullable Long stopPrice) {}

  /** One side of a trade. */
  public record FillRow(long timeNs, long entry, RecordedOrder order, Side side, Fill fill) {}

  /** A ledger entry. Its amount is here as a number too, to be added up. */
  public record LedgerRow(long entry, LedgerEntry terms, BigDecimal amount) {}

  /** The ledger entries of one account in one asset and period, as one partition has made them. */
  public record TotalKey(
      String account, Period period, long startNs, String asset, int partition) {}

  /** A candle's symbol and interval. */
  public record CandleKey(String symbol, Period period, long startNs) {}

  /** The trades of one batch in one interval. The volume is a decimal quantity. */
  public record CandleRow(
      long open, long high, long low, long close, BigDecimal volume, long trades) {
    public CandleRow followedBy(CandleRow later) {
      return new CandleRow(
          open,
          Math.max(high, later.high),
          Math.min(low, later.low),
          later.close,
          volume.add(later.volume),
          trades + later.trades);
    }
  }
}

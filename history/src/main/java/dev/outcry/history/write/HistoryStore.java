package dev.outcry.history.write;

import dev.outcry.history.RecordedPosition;
import java.util.List;
import java.util.Set;

/**
 * All that a recorder uses of the database. One thread calls it, and its calls block. Each throws a
 * {@link HistoryException} if the database fails, and may then be repeated.
 */
public interface HistoryStore extends AutoCloseable {
  /** What a recorder needs to go on with a partition. */
  record Resumption(RecordedPosition position, List<RecordedOrder> liveOrders) {}

  /** Fails unless the database lets this recorder write, and changes nothing. */
  void check();

  /** Fails unless the database answers. Another thread may call this during any call. */
  void ping();

  Resumption resume(int partition);

  /**
   * Commits the batches, at most one for each partition, with their positions. A batch is written
   * only if it starts exactly where its partition ends, which is what makes each row appear once.
   *
   * @return the partitions whose batch neither starts nor ends there, because another recorder has
   *     written or the database has been replaced
   */
  Set<Integer> write(List<RowBatch> batches);

  /** Says why a partition is not being recorded, for gateways to pass on. A write clears it. */
  void setFault(int partition, String fault);

  /** Deletes some of what has passed its retention, and returns whether there may be more. */
  boolean expire(HistoryRetention retention, long nowNs);

  @Override
  void close();
}

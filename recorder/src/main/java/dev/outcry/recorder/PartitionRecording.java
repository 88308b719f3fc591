package dev.outcry.recorder;

import dev.outcry.history.RecordedPosition;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.RowBatch;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.runtime.FatalException;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One partition's replay. It starts from a snapshot, runs in silence as far as the database has
 * got, and makes rows from there on. Not thread-safe.
 */
public final class PartitionRecording {
  static final String OTHER_LOG =
      "the database was recorded from another log, or this one has lost its end:"
          + " give the recorders an empty database";

  private final Partition state;
  private final RowBuilder rows;

  /** Where the last batch that was taken ends. */
  private RecordedPosition taken;

  /** Goes on from a state that is not past the database's position, unless that is empty. */
  public PartitionRecording(Partition state, HistoryStore.Resumption from) {
    this.state = state;
    taken = from.position();
    rows = new RowBuilder(from);
    if (taken.nextOffset() == 0 && state.nextOffset() > 0) {
      rows.beginWith(state);
      state.listen(rows);
    } else {
      listenOnceThere();
    }
  }

  public long nextOffset() {
    return state.nextOffset();
  }

  /** Throws a {@link FatalException} if the log cannot be replayed, or is not the database's. */
  public void apply(ConsumerRecord<byte[], byte[]> record) {
    state.apply(record.offset(), record.key(), record.value());
    listenOnceThere();
  }

  private void listenOnceThere() {
    if (state.nextOffset() == taken.nextOffset()) {
      if (state.nextEvent() != taken.nextEvent() || state.timeNs() != taken.timeNs()) {
        throw new FatalException(OTHER_LOG);
      }
      state.listen(rows);
    }
  }

  int waitingRows() {
    return rows.size();
  }

  /** Returns whether there is a batch to take. One with no rows still moves the position. */
  boolean hasBatch() {
    return state.nextOffset() > taken.nextOffset();
  }

  public RowBatch takeBatch() {
    RowBatch batch = rows.take(state);
    taken = batch.to();
    return batch;
  }
}

package dev.outcry.sequencer;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.Stamp;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;

/**
 * One epoch of one partition: a claim, and then numbered batches until another claim follows it.
 *
 * <p>No batch is written until the claim has been read back from the log. Only then does the writer
 * know its epoch, and the sequence number and time of the last batch that counts, which the new
 * batches must continue. Stamped time never goes back, whatever this machine's clock does.
 */
final class PartitionWriter {
  /** Half of Kafka's default limit on the size of a record. */
  static final int RECORD_BYTES = 512 << 10;

  /** Commands beyond this, while they cannot be written, are dropped and get resent. */
  private static final int WAITING_BYTES = 8 << 20;

  /** After this long with no command, an empty batch moves the time in the log on. */
  private static final long TICK_NS = TimeUnit.SECONDS.toNanos(10);

  private static final long NO_EPOCH = -1;

  private static final Counter CLAIMS = Meters.counter("sequencer.claims", "Claims of a partition");

  private final int partition;
  private final RecordSink log;
  private final Claim claim;
  private final Deque<ByteString> waiting = new ArrayDeque<>();
  private int waitingBytes;
  private long epoch = NO_EPOCH;
  private long sequence;
  private long timeNs;

  /** Appends the claim. The opening commands become the first of the epoch. */
  PartitionWriter(int partition, RecordSink log, Claim claim, ByteString opening) {
    this.partition = partition;
    this.log = log;
    this.claim = claim;
    log.append(partition, header().setClaim(claim).build().toByteArray(), new byte[0]);
    offer(opening);
    CLAIMS.increment();
  }

  /** Learns of a claim in the log, and returns false if it ends this epoch. */
  boolean survives(Claim found, LogPosition position) {
    if (found.equals(claim) && !isLeading()) {
      epoch = position.getEpoch().getNumber();
      sequence = position.getSequence();
      timeNs = position.getTimeNs();
      return true;
    }
    return !isLeading();
  }

  boolean isLeading() {
    return epoch != NO_EPOCH;
  }

  /** Takes an encoded CommandBatch. An empty one is a tick, which only moves the log's clock. */
  void offer(ByteString commands) {
    if (waitingBytes + commands.size() > WAITING_BYTES) {
      return;
    }
    if (waiting.isEmpty() || !commands.isEmpty()) {
      waiting.add(commands);
      waitingBytes += commands.size();
    }
  }

  /** Writes what is waiting, for as long as the log has room. */
  void flush(long nowNs, IntPredicate hasRoom) {
    if (!isLeading()) {
      return;
    }
    if (waiting.isEmpty() && nowNs - timeNs >= TICK_NS) {
      waiting.add(ByteString.EMPTY);
    }
    while (!waiting.isEmpty() && hasRoom.test(partition)) {
      timeNs = Math.max(timeNs, nowNs);
      Stamp.Builder stamp =
          Stamp.newBuilder().setEpoch(epoch).setSequence(++sequence).setTimeNs(timeNs);
      log.append(partition, header().setStamp(stamp).build().toByteArray(), takeRecord());
    }
  }

  /** Joins waiting batches. Protobuf reads concatenated messages as one, so none is parsed. */
  private byte[] takeRecord() {
    ByteString record = waiting.remove();
    while (!waiting.isEmpty() && record.size() + waiting.element().size() <= RECORD_BYTES) {
      record = record.concat(waiting.remove());
    }
    waitingBytes -= record.size();
    return record.toByteArray();
  }

  private LogHeader.Builder header() {
    return LogHeader.newBuilder().setFormat(Formats.VERSION).setToken((int) claim.getNonce());
  }
}

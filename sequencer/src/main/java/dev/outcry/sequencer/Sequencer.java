package dev.outcry.sequencer;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Rules;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the partitions that it has claimed, each until another claim follows. It is for one
 * thread, and {@link Leadership} decides what it claims.
 *
 * <p>It acknowledges nothing. Commands that it cannot write are dropped, and the gateway sends them
 * again because no matcher has answered them.
 */
public final class Sequencer {
  private static final Logger LOG = LoggerFactory.getLogger(Sequencer.class);
  private static final Counter OVERSIZED =
      Meters.counter("sequencer.oversized", "Batches from gateways that were too large to log");

  private final String address;
  private final ByteString rules;
  private final RecordSink log;
  private final LongSupplier nonces;
  private final Map<Integer, PartitionWriter> writers = new TreeMap<>();

  /** Starts with no partition. */
  public Sequencer(String address, long snapshotInterval, RecordSink log, LongSupplier nonces) {
    this.address = address;
    this.log = log;
    this.nonces = nonces;
    Rules.Builder terms =
        Rules.newBuilder().setVersion(Formats.RULES_VERSION).setSnapshotInterval(snapshotInterval);
    rules =
        CommandBatch.newBuilder()
            .addCommands(Command.newBuilder().setRules(terms))
            .build()
            .toByteString();
  }

  /** Appends a claim, and keeps the commands that are offered until it has been read back. */
  public void claim(int partition) {
    Claim claim = Claim.newBuilder().setAddress(address).setNonce(nonces.getAsLong()).build();
    writers.put(partition, new PartitionWriter(partition, log, claim, rules));
  }

  /** Learns of a claim, its own or another's, in the order of the log. */
  public void claimed(int partition, Claim claim, LogPosition position) {
    writers.computeIfPresent(
        partition, (p, writer) -> writer.survives(claim, position) ? writer : null);
  }

  /** Stops writing a partition, until it is claimed again. */
  void resign(int partition) {
    writers.remove(partition);
  }

  public void offer(List<PartitionCommands> batches) {
    for (PartitionCommands batch : batches) {
      PartitionWriter writer = writers.get(batch.getPartition());
      if (batch.getCommands().size() > PartitionWriter.RECORD_BYTES) {
        OVERSIZED.increment();
        LOG.warn(
            "A batch of {} bytes for partition {} is too large for the log, and is dropped",
            batch.getCommands().size(),
            batch.getPartition());
      } else if (writer != null) {
        writer.offer(batch.getCommands());
      }
    }
  }

  /** Writes what has been offered, to each partition for as long as it has room. */
  public void flush(long nowNs, IntPredicate hasRoom) {
    writers.values().forEach(writer -> writer.flush(nowNs, hasRoom));
  }

  /** Returns whether it leads a partition, or has sent a claim for it. */
  boolean holds(int partition) {
    return writers.containsKey(partition);
  }

  boolean leads(int partition) {
    PartitionWriter writer = writers.get(partition);
    return writer != null && writer.isLeading();
  }
}

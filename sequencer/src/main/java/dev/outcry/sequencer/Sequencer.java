package dev.outcry.sequencer;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Rules;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A sequencer's logic, for one thread: which partitions it writes, and when it stops.
 *
 * <p>It never answers a gateway. Commands that it cannot write are dropped, and the gateway sends
 * them again because no matcher has answered them.
 */
public final class Sequencer {
  private static final Logger LOG = LoggerFactory.getLogger(Sequencer.class);
  private static final Counter OVERSIZED =
      Meters.counter("sequencer.oversized", "Batches from gateways that were too large to log");

  private final String address;
  private final ByteString rules;
  private final RecordSink log;
  private final LongSupplier nonces;
  private final Runnable confirmOwnership;
  private final Map<Integer, PartitionWriter> writers = new TreeMap<>();

  /**
   * Starts with no partition.
   *
   * @param confirmOwnership asks the group what this node owns, which leads to {@link #own}
   */
  public Sequencer(
      String address,
      long snapshotInterval,
      RecordSink log,
      LongSupplier nonces,
      Runnable confirmOwnership) {
    this.address = address;
    this.log = log;
    this.nonces = nonces;
    this.confirmOwnership = confirmOwnership;
    Rules.Builder terms =
        Rules.newBuilder().setVersion(Formats.RULES_VERSION).setSnapshotInterval(snapshotInterval);
    rules =
        CommandBatch.newBuilder()
            .addCommands(Command.newBuilder().setRules(terms))
            .build()
            .toByteString();
  }

  /** Claims any of these partitions that it is not yet writing, and stops writing all others. */
  public void own(Collection<Integer> partitions) {
    writers.keySet().retainAll(partitions);
    for (int partition : partitions) {
      writers.computeIfAbsent(partition, p -> new PartitionWriter(p, log, newClaim(), rules));
    }
  }

  private Claim newClaim() {
    return Claim.newBuilder().setAddress(address).setNonce(nonces.getAsLong()).build();
  }

  /** Learns of a claim, its own or another's, in the order of the log. */
  public void claimed(int partition, Claim claim, LogPosition position) {
    PartitionWriter writer = writers.get(partition);
    if (writer != null && !writer.survives(claim, position)) {
      // The other may be the rightful owner, or a stale one that woke late. Only the group knows.
      writers.remove(partition);
      confirmOwnership.run();
    }
  }

  /** Stops writing: a batch may be missing, and readers skip all that follow it in this epoch. */
  void sendFailed() {
    writers.clear();
    confirmOwnership.run();
  }

  public void offer(AppendRequest request) {
    for (PartitionCommands batch : request.getBatchesList()) {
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

  /** Writes all that has been offered. */
  public void flush(long nowNs) {
    writers.values().forEach(writer -> writer.flush(nowNs));
  }

  /** Returns whether it has yet to read back one of its claims. */
  boolean isClaiming() {
    return !writers.values().stream().allMatch(PartitionWriter::isLeading);
  }
}

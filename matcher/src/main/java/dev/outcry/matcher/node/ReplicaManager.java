package dev.outcry.matcher.node;

import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.log.LogFollower;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings one partition's replica to the state that the group has asked of this node: owner or
 * standby.
 *
 * <p>The last owner may have died before publishing all that it computed. So a takeover looks up
 * where the published events end, and publishes from there, out of the recent events that the
 * replica kept as a standby. If those do not reach back far enough, the replica is loaded again
 * from a snapshot. No commands are read during the look-up, so the kept events stay in place. The
 * same steps follow a failed send. Publishing from any later point would leave a gap, and readers
 * would wait at it for ever.
 */
final class ReplicaManager {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaManager.class);

  private final int partition;
  private final Recovery recovery;
  private final Consumer<JournalException> onHalt;
  private @Nullable Replica replica;
  private boolean owned;
  private boolean waiting;
  private boolean saving;
  private boolean halted;
  private long warmAtOffset;

  ReplicaManager(int partition, Recovery recovery, Consumer<JournalException> onHalt) {
    this.onHalt = onHalt;
    this.partition = partition;
    this.recovery = recovery;
  }

  void setOwned(boolean owned) {
    this.owned = owned;
    if (!owned) {
      standBy();
    }
  }

  /** Stops publishing. An owner then starts again from what Kafka really holds. */
  void standBy() {
    if (replica != null) {
      replica.standBy();
    }
  }

  /** Starts the load, takeover or snapshot that is due, if any. */
  void advance(long eventsFed) {
    if (halted || waiting) {
      return;
    }
    if (replica == null) {
      waiting = true;
      recovery.load(partition, this::loaded, this::halt);
    } else if (owned && !replica.isPublishing()) {
      waiting = true;
      recovery.findEnds(partition, this::takeOver, this::halt);
    } else if (!saving) {
      Snapshot snapshot = replica.releaseSnapshot(eventsFed);
      if (snapshot != null) {
        saving = true;
        recovery.save(partition, snapshot, () -> saving = false, this::halt);
      }
    }
  }

  private void loaded(Recovery.Loaded loaded) {
    replica = loaded.replica();
    warmAtOffset = loaded.ends().log();
    takeOver(loaded.ends());
  }

  private void takeOver(Recovery.Ends ends) {
    waiting = false;
    try {
      if (owned && replica != null && !replica.takeOver(ends.events(), ends.log())) {
        LOG.info(
            "Partition {} has run too far past its published events, and is reloaded", partition);
        replica = null;
      }
    } catch (JournalException e) {
      halt(e);
    }
  }

  /** Returns the replica that commands are wanted for, or null while there is none or it waits. */
  @Nullable Replica reader() {
    return waiting ? null : replica;
  }

  void apply(ConsumerRecord<byte[], byte[]> record) {
    if (replica == null) {
      return;
    }
    try {
      if (LogFollower.headerOf(record.offset(), record.key()) == null) {
        ForeignRecords.skipped(record);
      }
      replica.apply(record.offset(), record.key(), record.value());
    } catch (JournalException e) {
      halt(e);
    } catch (KafkaException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.error("Partition {} broke at offset {}", partition, record.offset(), e);
      halt(new JournalException("an invariant broke: " + e, e));
    }
  }

  /** Stops this partition alone. Its standby would stop at the same place, so the node stays. */
  void halt(JournalException cause) {
    LOG.error("Partition {} has stopped: {}", partition, cause.getMessage());
    halted = true;
    replica = null;
    onHalt.accept(
        new JournalException(
            "partition " + partition + " has stopped: " + cause.getMessage(), cause));
  }

  /** Starts again from a snapshot. A replica that has lagged may have been overtaken by pruning. */
  void reload() {
    LOG.warn("Partition {}'s next command is not in the log, so it is reloaded", partition);
    replica = null;
  }

  /** Returns whether the replica has read the log as far as it went when the replica was made. */
  boolean isWarm() {
    return replica != null && replica.nextOffset() >= warmAtOffset;
  }
}

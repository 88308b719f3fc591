package dev.outcry.matcher.node;

import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.matcher.link.KeptEvents;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings one partition's replica to the state that is asked of this node: publishing, or standing
 * by. The owner publishes, and so does a standby that a gateway has asked to stand in.
 *
 * <p>The last owner may have died before publishing all that it computed. So a takeover looks up
 * where the published events end, and publishes from there, out of the recent events that the
 * replica has kept. It goes on serving gateways meanwhile. If the kept events do not reach back far
 * enough, an owner loads the replica again from a snapshot. The same steps follow a failed send.
 * Publishing from any later point would leave a gap, and readers would wait at it for ever.
 */
final class ReplicaManager {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaManager.class);

  /** Unwritten events that Kafka has taken none of for this long are stuck, not merely slow. */
  private static final long STUCK_NS = Duration.ofMillis(250).toNanos();

  private final int partition;
  private final Recovery recovery;
  private final Predicate<Replica> takeOver;
  private final Consumer<JournalException> onHalt;
  private @Nullable Replica replica;
  private boolean owned;
  private boolean standingIn;
  private boolean waiting;
  private boolean saving;
  private boolean halted;
  private boolean cutOff;
  private boolean reachesEvents;
  private long warmAtOffset;

  /** How far the events are taken to be in Kafka, as a position in {@link KeptEvents}. */
  private long written;

  private long writtenAtNs;
  private long lookedAtNs;

  /** Uses {@code takeOver} to have a replica start publishing. */
  ReplicaManager(
      int partition,
      Recovery recovery,
      Predicate<Replica> takeOver,
      Consumer<JournalException> onHalt) {
    this.onHalt = onHalt;
    this.partition = partition;
    this.recovery = recovery;
    this.takeOver = takeOver;
  }

  void setOwned(boolean owned) {
    if (this.owned && !owned) {
      standBy();
    }
    this.owned = owned;
  }

  void setStandingIn(boolean asked) {
    if (standingIn && !asked && !owned) {
      standBy();
    }
    standingIn = asked;
  }

  /** A replica that has been cut from its log is cold until it has caught up again. */
  void setReach(boolean reachesLog, boolean reachesEvents, long logEnd) {
    this.reachesEvents = reachesLog && reachesEvents;
    if (cutOff) {
      warmAtOffset = Math.max(warmAtOffset, logEnd);
    }
    cutOff = !reachesLog;
  }

  /** Stops publishing. An owner then starts again from what Kafka really holds. */
  void standBy() {
    if (replica != null) {
      replica.standBy();
    }
  }

  private boolean shouldPublish() {
    return owned || standingIn;
  }

  /** Starts the load, takeover or storing of a snapshot that is due, if any. */
  void advance(long eventsFed, long nowNs) {
    Replica current = replica;
    if (halted || waiting) {
      return;
    }
    if (current == null) {
      waiting = true;
      recovery.load(partition, this::loaded, this::halt);
    } else if (shouldPublish() && !current.isPublishing()) {
      // A look-up can fail, or find that the owner has yet to write what a stand-in no longer
      // keeps.
      if (reachesEvents && Math.abs(nowNs - lookedAtNs) > STUCK_NS) {
        waiting = true;
        lookedAtNs = nowNs;
        recovery.findEnds(
            partition,
            ends -> ends.ifPresentOrElse(this::found, () -> waiting = false),
            this::halt);
      }
    } else if (!saving) {
      Snapshot snapshot = current.snapshots().release(eventsFed);
      if (snapshot != null) {
        saving = true;
        recovery.save(partition, snapshot, () -> saving = false, this::halt);
      }
    }
  }

  private void loaded(Recovery.Loaded loaded) {
    replica = halted ? null : loaded.replica();
    written = 0;
    warmAtOffset = loaded.ends().log();
    found(loaded.ends());
  }

  private void found(Recovery.Ends ends) {
    waiting = false;
    if (replica == null) {
      return;
    }
    try {
      replica.expect(ends);
    } catch (JournalException e) {
      halt(e);
      return;
    }
    if (shouldPublish() && !takeOver.test(replica) && owned) {
      LOG.info(
          "Partition {} has run too far past its published events, and is reloaded", partition);
      replica = null;
    }
  }

  /** Returns the size of the events that this node should write and Kafka does not have yet. */
  long unwrittenBytes(long nowNs) {
    if (replica == null) {
      return 0;
    }
    long end = replica.events().end();
    EventPublisher publisher = replica.publisher();
    // During a look-up, only the events made since it began are counted.
    long now = publisher != null ? publisher.written() : shouldPublish() ? written : end;
    if (now != written || now == end) {
      written = now;
      writtenAtNs = nowNs;
    }
    return end - written;
  }

  /** Returns whether this node may yet have to write one of its kept events to Kafka. */
  boolean mustWrite(KeptEvents.Event event) {
    EventPublisher publisher = replica == null ? null : replica.publisher();
    return publisher == null ? shouldPublish() : event.end() > publisher.written();
  }

  long keptBytes() {
    return replica == null ? 0 : replica.events().bytes();
  }

  boolean isHalted() {
    return halted;
  }

  boolean isStuck(long nowNs) {
    return nowNs - writtenAtNs > STUCK_NS;
  }

  @Nullable Replica replica() {
    return replica;
  }

  boolean isOwned() {
    return owned;
  }

  void apply(ConsumerRecord<byte[], byte[]> record) {
    if (replica == null) {
      return;
    }
    try {
      if (LogFollower.headerOf(record.offset(), record.key()) == null) {
        ForeignRecords.skipped(record);
      }
      replica.apply(record, owned);
    } catch (JournalException e) {
      halt(e);
    } catch (KafkaException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.error("Partition {} broke at offset {}", partition, record.offset(), e);
      halt(new JournalException("an invariant broke: " + e, e));
    }
  }

  /** Stops this partition alone. The node's others go on, and a healthy standby takes this one. */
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

  /**
   * Returns whether the replica reaches the log, and has caught up since it was made or cut off.
   */
  boolean isWarm() {
    return replica != null && !cutOff && replica.nextOffset() >= warmAtOffset;
  }
}

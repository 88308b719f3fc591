package dev.outcry.journal.log;

import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.Stamp;
import org.jspecify.annotations.Nullable;

/**
 * Decides which records of one partition's command log count. This is how sequencers are fenced.
 *
 * <p>A sequencer that takes over a partition appends a claim, and the claim's offset is its epoch.
 * A batch counts only if it carries the latest epoch and the next sequence number. So a deposed
 * sequencer's batches are skipped, and so is everything after a batch that was lost. Every reader
 * applies this rule to the same records, so all agree. No skipped command is ever acknowledged,
 * because only a matcher acknowledges. Without the rule, two sequencers' batches could interleave,
 * and a later batch could run in place of a lost one.
 */
public final class LogFollower {
  /** What a record turned out to be. */
  public enum Step {
    /** A sequencer took the partition: there is a new epoch. */
    CLAIM,
    /** The next batch of commands. */
    BATCH,
    /** A batch of an old epoch, or one that follows a lost batch. */
    SKIP,
    /** Outcry did not write it. */
    FOREIGN
  }

  private long nextOffset;
  private @Nullable Epoch epoch;
  private int token;
  private long sequence;
  private long timeNs;
  private Claim claim = Claim.getDefaultInstance();

  public LogFollower(LogPosition start) {
    nextOffset = start.getOffset();
    epoch = start.hasEpoch() ? start.getEpoch() : null;
    token = start.getToken();
    sequence = start.getSequence();
    timeNs = start.getTimeNs();
  }

  /** Returns the header in a record's key, or null if the record is foreign. */
  public static @Nullable LogHeader headerOf(long offset, byte @Nullable [] key) {
    return Formats.read(
        LogHeader.parser(),
        key,
        header -> header.getFormat() == Formats.VERSION && (header.hasClaim() || header.hasStamp()),
        Topic.COMMANDS,
        offset);
  }

  /**
   * Reads the key of the next record.
   *
   * @throws JournalException if a record is missing, or this one is of a newer format
   */
  public Step read(long offset, byte @Nullable [] key) {
    if (offset != nextOffset) {
      throw new JournalException(
          "%s lacks data: offset %s came where %s was due"
              .formatted(Topic.COMMANDS, offset, nextOffset));
    }
    LogHeader header = headerOf(offset, key);
    nextOffset++;
    if (header == null) {
      return Step.FOREIGN;
    }
    if (header.hasClaim()) {
      claim = header.getClaim();
      token = header.getToken();
      epoch = Epoch.newBuilder().setNumber(offset).setAddress(claim.getAddress()).build();
      return Step.CLAIM;
    }
    Stamp stamp = header.getStamp();
    if (!isOfLatestEpoch(header) || stamp.getSequence() != sequence + 1) {
      return Step.SKIP;
    }
    sequence++;
    timeNs = Math.max(timeNs, stamp.getTimeNs());
    return Step.BATCH;
  }

  private boolean isOfLatestEpoch(LogHeader header) {
    return epoch != null
        && header.getStamp().getEpoch() == epoch.getNumber()
        && (token == 0 || header.getToken() == token);
  }

  public LogPosition position() {
    LogPosition.Builder position =
        LogPosition.newBuilder().setOffset(nextOffset).setSequence(sequence).setTimeNs(timeNs);
    return (epoch == null ? position : position.setEpoch(epoch).setToken(token)).build();
  }

  /** Returns the latest epoch, which has no address before the first claim. */
  public Epoch epoch() {
    return epoch == null ? Epoch.getDefaultInstance() : epoch;
  }

  /** Returns the claim that {@link #read} last found. */
  public Claim claim() {
    return claim;
  }

  /** Returns the time of the last batch. */
  public long timeNs() {
    return timeNs;
  }

  public long nextOffset() {
    return nextOffset;
  }
}

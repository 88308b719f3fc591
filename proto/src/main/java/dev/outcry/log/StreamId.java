package dev.outcry.log;

import dev.outcry.log.v1.StreamKey;
import java.util.Comparator;

/**
 * Identifies a stream of numbered commands. Unlike a {@link StreamKey}, it holds no unknown fields,
 * is cheap to hash, and has a fixed order, which snapshots and timers depend on.
 */
public record StreamId(long birthNs, long nonce, String owner) implements Comparable<StreamId> {
  private static final Comparator<StreamId> ORDER =
      Comparator.comparingLong(StreamId::birthNs)
          .thenComparingLong(StreamId::nonce)
          .thenComparing(StreamId::owner);

  public static StreamId of(StreamKey key) {
    return new StreamId(key.getBirthNs(), key.getNonce(), key.getOwner());
  }

  public StreamKey toKey() {
    return StreamKey.newBuilder().setBirthNs(birthNs).setNonce(nonce).setOwner(owner).build();
  }

  @Override
  public int compareTo(StreamId other) {
    return ORDER.compare(this, other);
  }
}

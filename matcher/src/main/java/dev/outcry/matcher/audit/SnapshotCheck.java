package dev.outcry.matcher.audit;

import com.google.common.hash.Funnels;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.outcry.journal.Topic;
import dev.outcry.matcher.node.PruningPlan.ProvenSnapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.Partition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;

/** Compares every whole snapshot with the replay's state at its offset. It keeps only digests. */
final class SnapshotCheck {
  private record Stored(long storedAt, HashCode digest) {}

  private final TopicPartition topic;
  private final NavigableMap<Long, List<Stored>> byLogOffset = new TreeMap<>();
  final List<ProvenSnapshot> verified = new ArrayList<>();

  SnapshotCheck(SnapshotStore store, int partition) {
    topic = Topic.SNAPSHOTS.partition(partition);
    store.newestFirst(
        partition,
        (snapshot, storedAt) -> {
          Hasher digest = Hashing.sha256().newHasher();
          snapshot.bytes().asReadOnlyByteBufferList().forEach(digest::putBytes);
          return byLogOffset
              .computeIfAbsent(snapshot.logOffset(), offset -> new ArrayList<>())
              .add(new Stored(storedAt, digest.hash()));
        });
  }

  void check(Partition state) {
    List<Stored> copies = byLogOffset.get(state.nextOffset());
    if (copies == null) {
      return;
    }
    HashCode expected = digest(state);
    for (Stored copy : copies) {
      if (!copy.digest().equals(expected)) {
        throw new MismatchException(
            "the snapshot in %s at offset %s is not the state at offset %s of the log"
                .formatted(topic, copy.storedAt(), state.nextOffset()));
      }
    }
    verified.add(new ProvenSnapshot(state.nextOffset(), state.nextEvent()));
  }

  void finish(long logEnd) {
    var ahead = byLogOffset.higherEntry(logEnd);
    if (ahead != null) {
      throw new MismatchException(
          "the snapshot in %s at offset %s is of offset %s, and the log ends at %s"
              .formatted(topic, ahead.getValue().get(0).storedAt(), ahead.getKey(), logEnd));
    }
  }

  private static HashCode digest(Partition state) {
    Hasher digest = Hashing.sha256().newHasher();
    try {
      state.save(Funnels.asOutputStream(digest));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return digest.hash();
  }
}

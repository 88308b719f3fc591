package dev.outcry.tests.simulation;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.matcher.node.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** All that Kafka holds for the exchange. */
final class Store {
  record FeedRecord(Topic feed, String symbol, ByteString value) {}

  /** One partition of the topics that are not logs of their own. */
  static final class Shelf {
    final List<Snapshot> snapshots = new ArrayList<>();
    final List<FeedRecord> feeds = new ArrayList<>();
    LogPosition checkpoint = LogPosition.getDefaultInstance();
    EventPosition committedProgress = EventPosition.getDefaultInstance();

    /** It may be that of an aborted transaction. */
    EventPosition lastProgress = EventPosition.getDefaultInstance();

    int transactionEpoch;
  }

  final Log commands;
  final Log events;
  final List<Shelf> shelves = Stream.generate(Shelf::new).limit(World.PARTITIONS).toList();

  Store(Truth truth) {
    commands = new Log(entry -> truth.of(entry.partition()).logged(entry));
    events = new Log(entry -> truth.of(entry.partition()).published(entry));
  }

  /** Returns the end of the events that have no hole. */
  EventPosition eventsEnd(int partition) {
    EventPosition known = shelves.get(partition).lastProgress;
    EventFollower follower = new EventFollower(known);
    events.scan(partition, known.getOffset(), Long.MAX_VALUE, follower::read);
    return follower.position();
  }
}

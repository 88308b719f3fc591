package dev.outcry.gateway.market;

import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.QueueUpdate;
import dev.outcry.v1.QueueEntry;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamQueueResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A market's book, order by order. */
public final class QueueView extends LiveView<StreamQueueResponse> {
  /** In order of arrival, which at each price is the order of the queue. */
  private final Map<Long, QueueEntry> entries = new LinkedHashMap<>();

  private long sequence;
  private long timeNs;
  private boolean loading;
  private boolean current;

  @Override
  void apply(MarketEvents events) {
    QueueUpdate update = events.getQueue();
    loading |= !current && update.getSnapshot().getFirst();
    if (!events.hasQueue() || !(update.hasSnapshot() ? loading : current)) {
      return;
    }
    List<QueueEntry> changes = decode(update);
    for (QueueEntry entry : changes) {
      if (entry.getQuantity() == 0) {
        entries.remove(entry.getEntryId());
      } else {
        entries.put(entry.getEntryId(), entry);
      }
    }
    sequence = update.getSequence();
    timeNs = update.getTimeNs();
    if (update.getSnapshot().getLast()) {
      loading = false;
      current = true;
    } else if (hasSubscribers()) {
      publish(head().addAllEntries(changes).build());
    }
  }

  private static List<QueueEntry> decode(QueueUpdate update) {
    List<QueueEntry> changes = new ArrayList<>();
    for (int i = 0; i < update.getEntriesCount(); i += 3) {
      long id = update.getEntries(i);
      changes.add(
          QueueEntry.newBuilder()
              .setEntryId(Math.abs(id))
              .setSide(id < 0 ? Side.SIDE_SELL : Side.SIDE_BUY)
              .setPrice(update.getEntries(i + 1))
              .setQuantity(update.getEntries(i + 2))
              .build());
    }
    return changes;
  }

  private StreamQueueResponse.Builder head() {
    return StreamQueueResponse.newBuilder().setSequence(sequence).setTimeNs(timeNs);
  }

  @Override
  Iterator<StreamQueueResponse> snapshot() {
    List<QueueEntry> all = List.copyOf(entries.values());
    StreamQueueResponse head = head().build();
    return parts(
        all.size(),
        (part, from, to) ->
            head.toBuilder().setSnapshot(part).addAllEntries(all.subList(from, to)).build());
  }
}

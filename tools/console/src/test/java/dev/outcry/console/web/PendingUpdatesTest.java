package dev.outcry.console.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.QueueEntry;
import dev.outcry.v1.Side;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.Trade;
import java.util.List;
import org.junit.jupiter.api.Test;

class PendingUpdatesTest {
  private final PendingUpdates changes = new PendingUpdates();

  @Test
  void showsEachSideBestFirstAndEachLevelInQueueOrder() throws Exception {
    changes.onQueue(delta(1, bid(4, 100, 1), ask(3, 103, 1), bid(2, 101, 1), bid(1, 100, 1)));
    changes.onQueue(delta(2, ask(5, 102, 1)));

    assertThat(front().entries()).map(QueueEntry::getEntryId).containsExactly(2L, 1L, 4L, 5L, 3L);
  }

  @Test
  void tellsTheLastLossOfAnEntryThatWasShown() throws Exception {
    changes.onQueue(delta(1, bid(1, 100, 10)));
    front();
    changes.onQueue(delta(2, bid(1, 100, 7), bid(2, 100, 5)));
    changes.onQueue(delta(3, bid(1, 100, 0), bid(2, 100, 0)));

    assertThat(front())
        .isEqualTo(new QueueBook.Front(List.of(), List.of(delta(3, bid(1, 100, 7)))));
  }

  @Test
  void showsANewSnapshotOnlyOnceItIsWhole() throws Exception {
    changes.onQueue(delta(1, bid(1, 100, 10)));
    changes.onQueue(part(true, false, bid(2, 100, 5)));
    assertThat(front().entries()).isEmpty();

    changes.onQueue(part(false, true, bid(3, 99, 5)));
    assertThat(front().entries()).containsExactly(bid(2, 100, 5), bid(3, 99, 5));
  }

  @Test
  void showsOnlyTheFrontOfALargeBookAndGivesUpOnAHugeOne() throws Exception {
    for (int id = 1; id <= QueueBook.MAX_ORDERS; id++) {
      changes.onQueue(delta(id, bid(id, id % 100, 1)));
    }
    assertThat(front().entries()).hasSize(QueueBook.SHOWN_LEVELS * QueueBook.SHOWN_ORDERS_A_LEVEL);

    changes.onQueue(delta(0, ask(QueueBook.MAX_ORDERS + 1, 200, 1)));
    PendingUpdates.Taken taken = changes.take(1);
    assertThat(taken.queuesOverflowed()).isTrue();
    assertThat(taken.queues().entries()).isEmpty();
  }

  @Test
  void keepsOnlyTheLatestTradesForASlowViewer() throws Exception {
    for (int id = 1; id <= 1000; id++) {
      changes.onTrade(Trade.newBuilder().setTradeId(id).build());
    }

    assertThat(changes.take(1).trades()).map(Trade::getTradeId).hasSize(100).endsWith(1000L);
    assertThat(changes.take(1).trades()).isEmpty();
  }

  private QueueBook.Front front() throws InterruptedException {
    return changes.take(1).queues();
  }

  private static StreamQueueResponse part(boolean first, boolean last, QueueEntry entry) {
    var part = SnapshotPart.newBuilder().setFirst(first).setLast(last);
    return delta(0, entry).toBuilder().setSnapshot(part).build();
  }

  private static StreamQueueResponse delta(long timeNs, QueueEntry... entries) {
    return StreamQueueResponse.newBuilder()
        .setTimeNs(timeNs)
        .addAllEntries(List.of(entries))
        .build();
  }

  private static QueueEntry bid(long id, long price, long quantity) {
    return QueueEntry.newBuilder()
        .setEntryId(id)
        .setSide(Side.SIDE_BUY)
        .setPrice(price)
        .setQuantity(quantity)
        .build();
  }

  private static QueueEntry ask(long id, long price, long quantity) {
    return bid(id, price, quantity).toBuilder().setSide(Side.SIDE_SELL).build();
  }
}

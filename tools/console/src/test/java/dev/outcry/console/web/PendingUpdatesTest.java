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
  private final PendingUpdates updates = new PendingUpdates();

  @Test
  void showsEachSideBestFirstAndEachLevelInQueueOrder() {
    updates.onQueue(delta(1, bid(4, 100, 1), ask(3, 103, 1), bid(2, 101, 1), bid(1, 100, 1)));
    updates.onQueue(delta(2, ask(5, 102, 1)));

    assertThat(front().entries()).map(QueueEntry::getEntryId).containsExactly(2L, 1L, 4L, 5L, 3L);
  }

  @Test
  void tellsTheLastLossOfAnEntryThatWasShown() {
    updates.onQueue(delta(1, bid(1, 100, 10)));
    front();
    updates.onQueue(delta(2, bid(1, 100, 7), bid(2, 100, 5)));
    updates.onQueue(delta(3, bid(1, 100, 0), bid(2, 100, 0)));

    assertThat(front())
        .isEqualTo(new QueueBook.Front(List.of(), List.of(delta(3, bid(1, 100, 7)))));
  }

  @Test
  void showsANewSnapshotOnlyOnceItIsWhole() {
    updates.onQueue(delta(1, bid(1, 100, 10)));
    updates.onQueue(part(true, false, bid(2, 100, 5)));
    assertThat(front().entries()).isEmpty();

    updates.onQueue(part(false, true, bid(3, 99, 5)));
    assertThat(front().entries()).containsExactly(bid(2, 100, 5), bid(3, 99, 5));
  }

  @Test
  void showsOnlyTheFrontOfALargeBookAndGivesUpOnAHugeOne() {
    for (int id = 1; id <= QueueBook.MAX_ORDERS; id++) {
      updates.onQueue(delta(id, bid(id, id % 100, 1)));
    }
    assertThat(front().entries())
        .hasSize(QueueBook.SHOWN_LEVELS * QueueBook.SHOWN_ORDERS_PER_LEVEL);

    updates.onQueue(delta(0, ask(QueueBook.MAX_ORDERS + 1, 200, 1)));
    PendingUpdates.Batch batch = updates.take();
    assertThat(batch.bookOverflowed()).isTrue();
    assertThat(batch.front().entries()).isEmpty();
  }

  @Test
  void keepsOnlyTheLatestTradesForASlowViewer() {
    for (int id = 1; id <= 1000; id++) {
      updates.onTrade(Trade.newBuilder().setTradeId(id).build());
    }

    assertThat(updates.take().trades()).map(Trade::getTradeId).hasSize(100).endsWith(1000L);
    assertThat(updates.take().trades()).isEmpty();
  }

  @Test
  void signalsAChangeUntilItIsTaken() {
    var waiting = updates.changed();
    assertThat(waiting).isNotDone();

    updates.onDepth();

    assertThat(waiting).isDone();
    assertThat(updates.changed()).isDone();
    updates.take();
    assertThat(updates.changed()).isNotDone();
  }

  private QueueBook.Front front() {
    return updates.take().front();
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

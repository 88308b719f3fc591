package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.FeedStatistics;
import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderStream;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.Level;
import dev.outcry.v1.Order;
import dev.outcry.v1.QueueEntry;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.wire.DepthCopy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every public view of a book must come to equal the matcher's own orders. */
class BookCopiesIT extends OwnMarket {
  private final Map<Long, QueueEntry> entries = new ConcurrentHashMap<>();

  @Test
  void theTopicTheDepthStreamAndTheQueueStreamAllRebuildTheBook() {
    RandomFlow flow = new RandomFlow(market, 7);
    OrderStream stream =
        client.openStream(StreamSettings.defaults().withWindow(64), new Recorder());
    IntStream.range(0, 1000).forEach(i -> stream.send(flow.next(alice, bob)));
    LocalBook local = market.subscribeBook();
    market.subscribeQueue(this::apply);
    IntStream.range(0, 2000).forEach(i -> stream.send(flow.next(alice, bob)));
    stream.flush();

    List<Order> orders = new ArrayList<>();
    client.forEachRestingOrder(symbol, orders::add);
    List<Level> bids = levels(orders, Side.SIDE_BUY);
    List<Level> asks = levels(orders, Side.SIDE_SELL);
    assertThat(List.of(bids, asks)).allMatch(side -> side.size() > 2);

    GetDepthResponse depth = market.depth(100);
    assertThat(List.of(depth.getBidsList(), depth.getAsksList())).containsExactly(bids, asks);
    eventually().until(() -> local.sequence() == depth.getSequence());
    assertThat(local.bids(100)).extracting(this::encode).isEqualTo(bids);
    assertThat(local.asks(100)).extracting(this::encode).isEqualTo(asks);
    assertThat(local.statistics())
        .extracting(FeedStatistics::gaps, FeedStatistics::checksumFailures)
        .containsOnly(0L);
    eventually()
        .untilAsserted(
            () ->
                assertThat(queue())
                    .isEqualTo(
                        orders.stream()
                            .map(order -> order.getPrice() + "x" + order.getShown())
                            .toList()));

    eventually()
        .until(
            () ->
                publishedBook().stream()
                    .anyMatch(update -> update.getSequence() == depth.getSequence()));
    DepthCopy copy = new DepthCopy();
    assertThat(publishedBook().stream().map(copy::apply))
        .doesNotContain(DepthCopy.Step.GAP, DepthCopy.Step.CORRUPT)
        .endsWith(DepthCopy.Step.CURRENT);
    assertThat(copy.bids().values()).containsExactlyElementsOf(bids);
    assertThat(copy.asks().values()).containsExactlyElementsOf(asks);
  }

  private void apply(StreamQueueResponse update) {
    if (update.getSnapshot().getFirst()) {
      entries.clear();
    }
    for (QueueEntry entry : update.getEntriesList()) {
      entries.compute(entry.getEntryId(), (id, old) -> entry.getQuantity() == 0 ? null : entry);
    }
  }

  private List<String> queue() {
    return entries.values().stream()
        .sorted(
            Comparator.comparing(QueueEntry::getSide)
                .thenComparing(
                    entry ->
                        entry.getSide() == Side.SIDE_BUY ? -entry.getPrice() : entry.getPrice())
                .thenComparing(QueueEntry::getEntryId))
        .map(entry -> entry.getPrice() + "x" + entry.getQuantity())
        .toList();
  }

  private Level encode(LocalBook.PriceLevel level) {
    return level(
        market.units().encodePrice(level.price()),
        market.units().encodeQuantity(level.quantity()),
        level.orders());
  }

  private static List<Level> levels(List<Order> orders, Side side) {
    Map<Long, Level> levels = new LinkedHashMap<>();
    for (Order order : orders) {
      if (order.getSide() == side) {
        levels.merge(
            order.getPrice(),
            level(order.getPrice(), order.getShown(), 1),
            (sum, one) ->
                level(sum.getPrice(), sum.getQuantity() + one.getQuantity(), sum.getOrders() + 1));
      }
    }
    return List.copyOf(levels.values());
  }
}

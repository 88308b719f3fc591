package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Level;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.v1.StreamDepthResponse;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamTradesResponse;
import dev.outcry.v1.Trade;
import dev.outcry.wire.BookChecksum;
import io.grpc.Status;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class FeedFaultsTest {
  private final ScriptedGateway gateway = new ScriptedGateway();
  private final OutcryClient client = OutcryClient.connect(gateway.address());
  private final Market market = client.market("A");

  @AfterEach
  void close() {
    client.close();
    gateway.close();
  }

  @Test
  void aLocalBookStartsAgainAfterAGapOrABadChecksumAndNeverShowsEither() {
    BlockingQueue<PriceLevel> seen = new LinkedBlockingQueue<>();
    var opening =
        ScriptedGateway.inBackground(
            () -> market.subscribeBook(book -> seen.add(book.bestBid().orElseThrow())));
    var method = MarketDataServiceGrpc.getStreamDepthMethod();
    gateway
        .accept(method)
        .send(bid(true, 1, 10, 10))
        .send(bid(false, 2, 20, 20))
        .send(bid(false, 4, 40, 40));
    LocalBook book = opening.join();
    gateway.accept(method).send(bid(true, 5, 50, 50)).send(bid(false, 6, 60, 61));
    var last = gateway.accept(method);
    assertThat(book.isCurrent()).isFalse();
    assertThat(book.bids(5)).isEmpty();
    last.send(bid(true, 7, 70, 70));

    assertThat(
            Stream.generate(() -> ScriptedGateway.take(seen).quantity().intValueExact()).limit(4))
        .containsExactly(10, 20, 50, 70);
    assertThat(book.bids(5))
        .containsExactly(new PriceLevel(new BigDecimal("1.00"), new BigDecimal(70), 1));
    assertThat(book.statistics())
        .extracting(
            FeedStatistics::messages,
            FeedStatistics::gaps,
            FeedStatistics::checksumFailures,
            FeedStatistics::reconnects)
        .containsExactly(6L, 1L, 1L, 2L);
  }

  @Test
  void tradesResumeFromTheCursorAndALostOneEndsTheSubscription() {
    List<Long> ids = new CopyOnWriteArrayList<>();
    var opening =
        ScriptedGateway.inBackground(
            () -> market.subscribeTrades(trade -> ids.add(trade.getTradeId())));
    var method = MarketDataServiceGrpc.getStreamTradesMethod();
    gateway.accept(method).send(trade(4)).send(trade(5)).end(Status.RESOURCE_EXHAUSTED);
    var resumed = gateway.accept(method);
    assertThat(resumed.take().getCursor().getNextEvent()).isEqualTo(5);
    resumed.send(trade(5)).send(trade(6)).send(trade(8));

    assertThatThrownBy(() -> UnaryCalls.await(opening.join().ended()))
        .hasMessage("trade 7 of A never came");
    assertThat(ids).containsExactly(4L, 5L, 6L);
  }

  @Test
  void theQueueStartsAgainAfterAGap() {
    BlockingQueue<Long> seen = new LinkedBlockingQueue<>();
    var opening =
        ScriptedGateway.inBackground(
            () -> market.subscribeQueue(update -> seen.add(update.getSequence())));
    var method = MarketDataServiceGrpc.getStreamQueueMethod();
    StreamQueueResponse.Builder snapshot = StreamQueueResponse.newBuilder().setSnapshot(whole());
    gateway
        .accept(method)
        .send(snapshot.setSequence(1).build())
        .send(StreamQueueResponse.newBuilder().setSequence(3).build());
    gateway.accept(method).send(snapshot.setSequence(4).build());

    assertThat(List.of(ScriptedGateway.take(seen), ScriptedGateway.take(seen)))
        .containsExactly(1L, 4L);
    assertThat(opening.join().statistics().gaps()).isEqualTo(1);
  }

  private static SnapshotPart whole() {
    return SnapshotPart.newBuilder().setFirst(true).setLast(true).build();
  }

  private static StreamDepthResponse bid(
      boolean snapshot, long sequence, long quantity, long summed) {
    BookUpdate.Builder update =
        BookUpdate.newBuilder()
            .setSequence(sequence)
            .addBids(Level.newBuilder().setPrice(100).setQuantity(quantity).setOrders(1))
            .setChecksum(BookChecksum.of(true, 100, summed, 1));
    return StreamDepthResponse.newBuilder()
        .setUpdate(snapshot ? update.setSnapshot(whole()) : update)
        .build();
  }

  private static StreamTradesResponse trade(long id) {
    return StreamTradesResponse.newBuilder()
        .addTrades(Trade.newBuilder().setTradeId(id))
        .setCursor(Cursor.newBuilder().setNextEvent(id))
        .build();
  }
}

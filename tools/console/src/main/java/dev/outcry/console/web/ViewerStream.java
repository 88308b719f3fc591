package dev.outcry.console.web;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.outcry.client.LocalBook;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.client.Subscription;
import dev.outcry.client.Units;
import dev.outcry.v1.Level;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * One open page's stream of frames: an instrument, and optionally an account's reports and money.
 *
 * <p>A frame is built only once the socket has taken the one before, and until then changes merge
 * in {@link PendingUpdates}. So a slow viewer gets fewer frames, and at most one waits in memory.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class ViewerStream {
  private static final int DEPTH_LEVELS = 60;
  private static final long FRAME_MS = 100;
  private static final long HEARTBEAT_MS = 1000;

  /** Builds every viewer's frames. On the event loop, that work would delay health checks. */
  private static final Executor FRAME_THREAD =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("outcry-web-frames", true));

  private static final Executor AFTER_PAUSE =
      CompletableFuture.delayedExecutor(FRAME_MS, MILLISECONDS, FRAME_THREAD);

  private final PendingUpdates updates = new PendingUpdates();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final HttpCall call;
  private final Market market;
  private final LocalBook book;
  private final Subscription queue;
  private final MatcherProbe probe;

  private ViewerStream(HttpCall call, OutcryClient client, Executor workers) {
    this.call = call;
    market = client.market(call.parameter("symbol"));
    String account = call.parameter("account");
    if (!account.isEmpty()) {
      client.openStream(StreamSettings.defaults().withAccounts(account).withBalances(), updates);
    }
    book = watch(market.subscribeBook(copy -> updates.onDepth()));
    queue = watch(market.subscribeQueue(updates::onQueue));
    watch(market.subscribeStatus(updates::onStatus));
    watch(market.subscribeTrades(updates::onTrade));
    // Asked for after subscribing, so that no trade is missed. The page drops any that come twice.
    market.trades().forEach(updates::onTrade);
    probe = new MatcherProbe(market, workers, ended);
  }

  /**
   * Subscribes, which blocks, and then sends frames in the background until the page goes away or
   * the exchange ends a subscription. The result completes then, once the client has been closed.
   */
  static CompletableFuture<Void> serve(HttpCall call, OutcryClient client, Executor workers) {
    try {
      call.requireMethod("GET");
      var viewer = new ViewerStream(call, client, workers);
      viewer.continueAfter(call.startLines(), Runnable::run);
      return viewer.ended.thenRunAsync(client::close, workers);
    } catch (RuntimeException e) {
      client.close();
      throw e;
    }
  }

  private <S extends Subscription> S watch(S subscription) {
    subscription
        .ended()
        .whenComplete(
            (none, error) -> {
              if (error != null && error.getCause() instanceof OutcryException failure) {
                updates.onFailure(failure);
              }
            });
    return subscription;
  }

  /** Sends a frame at the first change or heartbeat after this write, unless the write fails. */
  private void continueAfter(CompletableFuture<Void> write, Executor pause) {
    write
        .thenComposeAsync(
            sent -> updates.changed().completeOnTimeout(null, HEARTBEAT_MS, MILLISECONDS), pause)
        .thenRunAsync(this::sendFrame, FRAME_THREAD)
        .exceptionally(
            gone -> {
              ended.complete(null);
              return null;
            });
  }

  private void sendFrame() {
    try {
      continueAfter(call.sendLine(frame(updates.take())), AFTER_PAUSE);
    } catch (RuntimeException e) {
      call.fail(e).whenComplete((sent, error) -> ended.complete(null));
    }
  }

  private ObjectNode frame(PendingUpdates.Batch batch) {
    ObjectNode frame = PageJson.object().put("connected", book.isCurrent());
    QueueBook.Front front = batch.front();
    if (front != null) {
      frame
          .putPOJO("bids", levels(book.bids(DEPTH_LEVELS)))
          .putPOJO("asks", levels(book.asks(DEPTH_LEVELS)))
          .put("moreBids", book.bids(DEPTH_LEVELS + 1).size() > DEPTH_LEVELS)
          .put("moreAsks", book.asks(DEPTH_LEVELS + 1).size() > DEPTH_LEVELS)
          .putPOJO("queue", front.entries())
          .putPOJO("losses", front.losses());
    }
    if (batch.bookOverflowed()) {
      queue.close();
      frame.put("tooManyOrders", true);
    }
    if (batch.status() != null) {
      frame.putPOJO("summary", batch.status());
    }
    if (!batch.trades().isEmpty()) {
      frame.putPOJO("trades", batch.trades());
    }
    if (batch.accountChanged()) {
      frame.putPOJO("fills", batch.fills());
    }
    if (batch.balances() != null) {
      frame.putPOJO("balances", batch.balances().getBalancesList());
    }
    return frame.put("answering", probe.isAnswering());
  }

  private List<Level> levels(List<LocalBook.PriceLevel> levels) {
    Units units = market.units();
    return levels.stream()
        .map(
            level ->
                Level.newBuilder()
                    .setPrice(units.encodePrice(level.price()))
                    .setQuantity(units.encodeQuantity(level.quantity()))
                    .setOrders(level.orders())
                    .build())
        .toList();
  }
}

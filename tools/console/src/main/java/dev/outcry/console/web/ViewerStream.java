package dev.outcry.console.web;

import dev.outcry.client.LocalBook;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.client.Subscription;
import dev.outcry.client.Units;
import dev.outcry.v1.Level;
import java.io.IOException;
import java.util.List;

/** One open page's stream of frames: an instrument, and optionally an account's reports. */
final class ViewerStream {
  private static final int DEPTH_LEVELS = 60;
  private static final long FRAME_MS = 100;
  private static final long HEARTBEAT_MS = 1000;

  private final PendingUpdates changes = new PendingUpdates();
  private final Market market;
  private final LocalBook book;
  private final Subscription queue;

  /** Subscribes through a client of the viewer's own, whose closing ends the subscriptions. */
  ViewerStream(OutcryClient client, String symbol, String account) {
    market = client.market(symbol);
    if (!account.isEmpty()) {
      client.openStream(StreamSettings.defaults().withAccounts(account), changes);
    }
    book = watch(market.subscribeBook(copy -> changes.onDepth()));
    queue = watch(market.subscribeQueue(changes::onQueue));
    watch(market.subscribeStatus(changes::onStatus));
    watch(market.subscribeTrades(changes::onTrade));
    // After subscribing, so that none is missed. The page drops those that come twice.
    market.trades().forEach(changes::onTrade);
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private <S extends Subscription> S watch(S subscription) {
    subscription
        .ended()
        .whenComplete(
            (none, error) -> {
              if (error != null && error.getCause() instanceof OutcryException failure) {
                changes.onFailure(failure);
              }
            });
    return subscription;
  }

  /** Sends frames until the page goes away, or the exchange ends a subscription. */
  void stream(HttpCall call) throws IOException, InterruptedException {
    call.startLines();
    try (var probe = new MatcherProbe(market)) {
      while (true) {
        call.sendLine(frame(changes.take(HEARTBEAT_MS)).put("answering", probe.isAnswering()));
        Thread.sleep(FRAME_MS);
      }
    } catch (OutcryException e) {
      call.sendLine(HttpFailure.of(e).toJson());
      call.endLines();
    }
  }

  private JsonObject frame(PendingUpdates.Taken taken) {
    JsonObject frame = new JsonObject().put("connected", book.isCurrent());
    QueueBook.Front front = taken.queues();
    if (front != null) {
      frame
          .put("bids", levels(book.bids(DEPTH_LEVELS)))
          .put("asks", levels(book.asks(DEPTH_LEVELS)))
          .put("moreBids", book.bids(DEPTH_LEVELS + 1).size() > DEPTH_LEVELS)
          .put("moreAsks", book.asks(DEPTH_LEVELS + 1).size() > DEPTH_LEVELS)
          .put("queue", front.entries())
          .put("losses", front.losses());
    }
    if (taken.queuesOverflowed()) {
      queue.close();
      frame.put("tooManyOrders", true);
    }
    if (taken.status() != null) {
      frame.put("summary", taken.status());
    }
    if (!taken.trades().isEmpty()) {
      frame.put("trades", taken.trades());
    }
    if (taken.accountChanged()) {
      frame.put("fills", taken.fills());
    }
    return frame;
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

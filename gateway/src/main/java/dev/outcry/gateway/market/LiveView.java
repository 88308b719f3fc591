package dev.outcry.gateway.market;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.SnapshotPart;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A gateway's copy of one market's depth, queue or status, kept current by events.
 *
 * @param <M> the message that its subscribers get
 */
public abstract class LiveView<M extends MessageLite> {
  /** Levels or entries in one message of a snapshot. */
  private static final int PART_ITEMS = 2000;

  /** Makes one message of a snapshot from the items {@code from} to {@code to}. */
  interface PartMaker<M> {
    M make(SnapshotPart part, int from, int to);
  }

  private final List<ViewSubscription<M>> subscriptions = new ArrayList<>();
  private final int backlogBytes;

  /** A subscriber that is more than {@code backlogBytes} behind gets a snapshot instead. */
  LiveView(int backlogBytes) {
    this.backlogBytes = backlogBytes;
  }

  abstract void apply(MarketEvents events);

  /** Returns messages that describe the view at this moment, even if they are read later. */
  abstract Iterator<M> snapshot();

  public ResponseListener subscribe(ResponseStream<M> client) {
    ViewSubscription<M> subscription = new ViewSubscription<>(this, client, backlogBytes);
    subscriptions.add(subscription);
    subscription.drained();
    return subscription;
  }

  void unsubscribe(ViewSubscription<M> subscription) {
    subscriptions.remove(subscription);
  }

  boolean hasSubscribers() {
    return !subscriptions.isEmpty();
  }

  void publish(M change) {
    subscriptions.forEach(subscription -> subscription.offer(change));
  }

  void end(Status status) {
    subscriptions.forEach(subscription -> subscription.end(status));
    subscriptions.clear();
  }

  /** Cuts a snapshot into at least one message, each made only when it is wanted. */
  static <M> Iterator<M> parts(int items, PartMaker<M> maker) {
    int count = Math.max(1, (items + PART_ITEMS - 1) / PART_ITEMS);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                maker.make(
                    SnapshotPart.newBuilder().setFirst(i == 0).setLast(i == count - 1).build(),
                    i * PART_ITEMS,
                    Math.min(items, (i + 1) * PART_ITEMS)))
        .iterator();
  }
}

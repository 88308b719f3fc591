package dev.outcry.gateway.market;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.SnapshotPart;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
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

  private final List<Subscription> subscriptions = new ArrayList<>();

  /** A subscriber that is further behind than this gets a snapshot instead. */
  int backlogBytes() {
    return 512 << 10;
  }

  abstract void apply(MarketEvents events);

  /** Returns messages that describe the view at this moment, even if they are read later. */
  abstract Iterator<M> snapshot();

  public ResponseStream.Listener subscribe(ResponseStream<M> client) {
    Subscription subscription = new Subscription(client);
    subscriptions.add(subscription);
    subscription.drained();
    return subscription;
  }

  boolean hasSubscribers() {
    return !subscriptions.isEmpty();
  }

  void publish(M change) {
    subscriptions.forEach(subscription -> subscription.offer(change));
  }

  void end(Status status) {
    subscriptions.forEach(subscription -> subscription.client.end(status));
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

  /** Sends a client a snapshot and then changes, or a new snapshot if it falls too far behind. */
  private final class Subscription implements ResponseStream.Listener {
    private final ResponseStream<M> client;
    private final Deque<M> changes = new ArrayDeque<>();
    private Iterator<M> snapshot = Collections.emptyIterator();
    private int bytes;
    private boolean needsSnapshot = true;

    Subscription(ResponseStream<M> client) {
      this.client = client;
    }

    /** Takes a change that the view has already applied. */
    void offer(M change) {
      if (!needsSnapshot) {
        changes.add(change);
        bytes += change.getSerializedSize();
      }
      drained();
      if (bytes > backlogBytes()) {
        changes.clear();
        bytes = 0;
        needsSnapshot = true;
      }
    }

    @Override
    public void drained() {
      while (client.isReady()) {
        if (snapshot.hasNext()) {
          client.send(snapshot.next());
        } else if (needsSnapshot) {
          needsSnapshot = false;
          snapshot = snapshot();
        } else if (!changes.isEmpty()) {
          bytes -= changes.element().getSerializedSize();
          client.send(changes.remove());
        } else {
          snapshot = Collections.emptyIterator();
          return;
        }
      }
    }

    @Override
    public void left() {
      subscriptions.remove(this);
    }
  }
}

package dev.outcry.gateway.market;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;

/** Sends a client a snapshot and then changes, or a new snapshot if it falls too far behind. */
final class ViewSubscription<M extends MessageLite> implements ResponseListener {
  private final LiveView<M> view;
  private final ResponseStream<M> client;
  private final int backlogBytes;
  private final Deque<M> changes = new ArrayDeque<>();
  private Iterator<M> snapshot = Collections.emptyIterator();
  private int bytes;
  private boolean needsSnapshot = true;

  ViewSubscription(LiveView<M> view, ResponseStream<M> client, int backlogBytes) {
    this.view = view;
    this.client = client;
    this.backlogBytes = backlogBytes;
  }

  /** Takes a change that the view has already applied. */
  void offer(M change) {
    if (!needsSnapshot) {
      changes.add(change);
      bytes += change.getSerializedSize();
    }
    drained();
    if (bytes > backlogBytes) {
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
        snapshot = view.snapshot();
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
    view.unsubscribe(this);
  }

  void end(Status status) {
    client.end(status);
  }
}

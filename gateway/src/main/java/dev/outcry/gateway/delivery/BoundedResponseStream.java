package dev.outcry.gateway.delivery;

import io.grpc.Status;
import java.util.concurrent.TimeUnit;

/** Counts the bytes that a client has yet to read, since gRPC would buffer without limit. */
public final class BoundedResponseStream<T> {
  /** What a client is told when it is dropped. */
  public static final Status TOO_SLOW =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "the client has not kept up for 30 s: resume from its cursors");

  private static final long STALL_NS = TimeUnit.SECONDS.toNanos(30);

  private static final long REDUCED_CLIENT_BYTES = 64 << 10;
  private static final long SHARED_BYTES = 64 << 20;

  private final ResponseStream<T> client;
  private final LiveEvents shared;
  private long unreadBytes;
  private long fullSinceNs;

  BoundedResponseStream(ResponseStream<T> client, LiveEvents shared) {
    this.client = client;
    this.shared = shared;
  }

  public void send(T message, int bytes) {
    client.send(message);
    unreadBytes += bytes;
    shared.unreadBytes += bytes;
    refresh();
  }

  /** Resets the count if the client has caught up. */
  public void refresh() {
    if (client.isReady()) {
      release();
    }
  }

  /** While all clients together have much unread, each one's limit is reduced. */
  public boolean isFull() {
    return unreadBytes > shared.backlogBytes
        || (unreadBytes > REDUCED_CLIENT_BYTES && shared.unreadBytes > SHARED_BYTES);
  }

  /** Returns whether the stream has been full for too long. Call it regularly. */
  public boolean isStalled(long nowNs) {
    if (fullSinceNs == 0 && isFull()) {
      fullSinceNs = nowNs;
    }
    return fullSinceNs != 0 && nowNs - fullSinceNs >= STALL_NS;
  }

  public void end(Status status) {
    release();
    client.end(status);
  }

  private void release() {
    shared.unreadBytes -= unreadBytes;
    unreadBytes = 0;
    fullSinceNs = 0;
  }
}

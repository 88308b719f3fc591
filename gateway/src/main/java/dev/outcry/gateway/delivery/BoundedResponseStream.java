package dev.outcry.gateway.delivery;

import io.grpc.Status;
import java.util.concurrent.TimeUnit;

/** An outlet that counts what its client has yet to read, since gRPC would buffer without end. */
public final class BoundedResponseStream<T> {
  /** What a client is told when it is dropped. */
  public static final Status TOO_SLOW =
      Status.RESOURCE_EXHAUSTED.withDescription(
          "the client has not kept up for 30 s: resume from its cursors");

  private static final long STALL_NS = TimeUnit.SECONDS.toNanos(30);

  private static final long LEAST_BYTES = 64 << 10;
  private static final long SHARED_BYTES = 64 << 20;

  /** The unread bytes of all clients. Once they are many, each client gets only a little. */
  public static final class Budget {
    private final long clientBytes;
    private long bytes;

    Budget(long clientBytes) {
      this.clientBytes = clientBytes;
    }

    private long shareBytes() {
      return bytes > SHARED_BYTES ? Math.min(LEAST_BYTES, clientBytes) : clientBytes;
    }
  }

  private final ResponseStream<T> outlet;
  private final Budget budget;
  private long unreadBytes;
  private long fullSinceNs;

  public BoundedResponseStream(ResponseStream<T> outlet, Budget budget) {
    this.outlet = outlet;
    this.budget = budget;
  }

  public void send(T message, int bytes) {
    outlet.send(message);
    unreadBytes += bytes;
    budget.bytes += bytes;
    refresh();
  }

  /** Notices whether the client has caught up. */
  public void refresh() {
    if (outlet.isReady()) {
      release();
    }
  }

  public boolean isFull() {
    return unreadBytes > budget.shareBytes();
  }

  /** Returns whether it has been full for too long. It must be asked regularly. */
  public boolean isStalled(long nowNs) {
    if (fullSinceNs == 0 && isFull()) {
      fullSinceNs = nowNs;
    }
    return fullSinceNs != 0 && nowNs - fullSinceNs >= STALL_NS;
  }

  public void end(Status status) {
    release();
    outlet.end(status);
  }

  private void release() {
    budget.bytes -= unreadBytes;
    unreadBytes = 0;
    fullSinceNs = 0;
  }
}

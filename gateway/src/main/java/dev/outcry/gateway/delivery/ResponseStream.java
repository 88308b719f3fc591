package dev.outcry.gateway.delivery;

import io.grpc.Status;

/** The response side of a client's call. Sending never blocks, and does nothing after the end. */
public interface ResponseStream<T> {
  /** Returns whether the client has taken nearly all that was sent. */
  boolean isReady();

  void send(T message);

  /** Ends the call. */
  void end(Status status);

  /** Is told, on the gateway's thread, about the stream's client. */
  interface Listener {
    /** The client has caught up with what was sent. */
    void drained();

    /** The client has cancelled the call, or its connection is gone. */
    void left();
  }
}

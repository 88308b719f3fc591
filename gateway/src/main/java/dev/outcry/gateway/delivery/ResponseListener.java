package dev.outcry.gateway.delivery;

/** Is told, on the gateway's thread, about the client of a {@link ResponseStream}. */
public interface ResponseListener {
  /** The client has caught up with what was sent. */
  void drained();

  /** The client has cancelled the call, or its connection is gone. */
  void left();
}

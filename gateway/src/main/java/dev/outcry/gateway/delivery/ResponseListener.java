package dev.outcry.gateway.delivery;

/**
 * What hears, on the gateway's thread, about the client at the other end of an {@link
 * ResponseStream}.
 */
public interface ResponseListener {
  /** The client has caught up with what was sent. */
  void drained();

  /** The client has cancelled the call, or its connection is gone. */
  void left();
}

package dev.outcry.runtime;

import java.util.concurrent.CompletableFuture;

/** A running sequencer, matcher, gateway or recorder. */
public interface Node extends AutoCloseable {
  /** Returns whether the node does all that it has been given, as owner or as standby. */
  boolean isReady();

  /** Completes once the node is closed, or exceptionally when it cannot go on. */
  CompletableFuture<Void> stopped();

  /** Hands the node's work over and stops it. */
  @Override
  void close();
}

package dev.outcry.journal;

import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.util.concurrent.CompletableFuture;

/**
 * What the parts of one node share.
 *
 * @param stopped completes when the node has been closed, or exceptionally when any part fails
 */
public record NodeContext(Journal journal, Platform platform, CompletableFuture<Void> stopped) {
  public NodeContext(Journal journal, Platform platform) {
    this(journal, platform, new CompletableFuture<>());
  }

  public Worker newWorker(String name) {
    return platform.newWorker(name, stopped);
  }
}

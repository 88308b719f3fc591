package dev.outcry.journal;

import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What the parts of one node share.
 *
 * @param stopped completes when the node has been closed, or exceptionally when any part fails
 */
public record NodeContext(
    Journal journal, Platform platform, CompletableFuture<Void> stopped, List<Worker> workers) {
  public NodeContext(Journal journal, Platform platform) {
    this(journal, platform, new CompletableFuture<>(), new ArrayList<>());
  }

  public Worker newWorker(String name) {
    Worker worker = platform.newWorker(name, stopped);
    workers.add(worker);
    return worker;
  }

  /** Stops the threads of a node that has failed to start. */
  public void abandon() {
    workers.forEach(Worker::close);
  }
}

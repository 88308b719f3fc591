package dev.outcry.gateway;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.directory.Directory;
import dev.outcry.journal.directory.DirectoryLog;
import dev.outcry.log.v1.DirectoryEntry;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Reads and extends the directory on request. Requests made during one read share the next read.
 */
final class DirectoryClient implements SymbolDirectory, AutoCloseable {
  private final Directory directory;
  private final DirectoryLog log;
  private final BlockingCalls calls;
  private final CompletableFuture<Void> stopped;
  private final Set<DirectoryEntry> toPin = new LinkedHashSet<>();
  private @Nullable CompletableFuture<Void> next;
  private boolean reading;

  DirectoryClient(NodeContext node, Executor loop) {
    stopped = node.stopped();
    log = new DirectoryLog(node.journal());
    directory = log.directory();
    calls = new BlockingCalls(node, "directory", loop, log::close);
  }

  @Override
  public Directory known() {
    return directory;
  }

  @Override
  public CompletableFuture<Void> pin(DirectoryEntry entry) {
    if (directory.has(entry)) {
      return CompletableFuture.completedFuture(null);
    }
    toPin.add(entry);
    return refresh();
  }

  @Override
  public CompletableFuture<Void> refresh() {
    if (next == null) {
      next = new CompletableFuture<>();
    }
    CompletableFuture<Void> done = next;
    readIfAsked();
    return done;
  }

  private void readIfAsked() {
    CompletableFuture<Void> done = next;
    if (reading || done == null) {
      return;
    }
    List<DirectoryEntry> entries = List.copyOf(toPin);
    toPin.clear();
    next = null;
    reading = true;
    calls.run(
        () -> {
          log.pin(entries);
          return directory;
        },
        read -> {
          reading = false;
          done.complete(null);
          readIfAsked();
        },
        stopped::completeExceptionally);
  }

  @Override
  public void close() {
    calls.close();
  }
}

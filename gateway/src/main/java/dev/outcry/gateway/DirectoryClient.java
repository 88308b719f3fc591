package dev.outcry.gateway;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.directory.Directory;
import dev.outcry.journal.directory.DirectoryLog;
import dev.outcry.journal.kafka.KafkaJournal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Reads the directory when it is asked to. All who ask during one reading share the next. */
final class DirectoryClient implements SymbolDirectory, AutoCloseable {
  private final Directory directory;
  private final BlockingCalls<DirectoryLog> errands;
  private final CompletableFuture<Void> node;
  private final Set<String> toPin = new LinkedHashSet<>();
  private @Nullable CompletableFuture<Void> next;
  private boolean reading;

  DirectoryClient(KafkaJournal journal, Executor loop, CompletableFuture<Void> node) {
    DirectoryLog log = new DirectoryLog(journal);
    this.node = node;
    directory = log.directory();
    errands = new BlockingCalls<>("directory", log, DirectoryLog::close, loop, node);
  }

  @Override
  public Directory known() {
    return directory;
  }

  @Override
  public CompletableFuture<Void> pin(String symbol) {
    if (directory.partitionOf(symbol) != Directory.UNKNOWN) {
      return CompletableFuture.completedFuture(null);
    }
    toPin.add(symbol);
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
    List<String> symbols = List.copyOf(toPin);
    toPin.clear();
    next = null;
    reading = true;
    errands.run(
        log -> {
          log.pin(symbols);
          return log.directory();
        },
        read -> {
          reading = false;
          done.complete(null);
          readIfAsked();
        },
        node::completeExceptionally);
  }

  @Override
  public void close() {
    errands.close();
  }
}

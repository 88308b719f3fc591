package dev.outcry.gateway;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Reads where each partition's commands end, for the gateway's thread. Every answer is read after
 * it was asked for, and all who ask during one reading share the next.
 */
final class LogEnds implements Supplier<CompletableFuture<List<Long>>>, AutoCloseable {
  private final int partitions;
  private final LogScanner scanner;
  private final BlockingCalls calls;

  /** A caller that has given up leaves, so nothing gathers here while Kafka is down. */
  private final List<CompletableFuture<List<Long>>> waiting = new ArrayList<>();

  private boolean reading;

  LogEnds(NodeContext node, Executor loop) {
    partitions = node.journal().partitions();
    scanner = node.journal().scanner();
    calls = new BlockingCalls(node, "log-ends", loop, scanner::close);
  }

  @Override
  public CompletableFuture<List<Long>> get() {
    var ends = new CompletableFuture<List<Long>>();
    waiting.removeIf(CompletableFuture::isDone);
    waiting.add(ends);
    readIfWanted();
    return ends;
  }

  private void readIfWanted() {
    if (reading || waiting.isEmpty()) {
      return;
    }
    reading = true;
    List<CompletableFuture<List<Long>>> served = List.copyOf(waiting);
    waiting.clear();
    calls.run(
        () -> scanner.ends(Topic.COMMANDS, partitions),
        ends -> finish(served, each -> each.complete(ends)),
        cause -> finish(served, each -> each.completeExceptionally(cause)));
  }

  private void finish(
      List<CompletableFuture<List<Long>>> served, Consumer<CompletableFuture<List<Long>>> answer) {
    reading = false;
    served.forEach(answer);
    readIfWanted();
  }

  @Override
  public void close() {
    calls.close();
  }
}

package dev.outcry.gateway.rpc;

import com.google.common.base.Joiner;
import com.google.common.collect.Iterables;
import dev.outcry.gateway.Gateway;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.PartialResult;
import dev.outcry.wire.Headers;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Cancels orders on every partition. If some do not answer, it fails just before the caller's
 * deadline, so that the caller still learns which partitions did.
 */
record MassCancellation(Gateway gateway, Executor loop) {
  private static final long LONGEST_WAIT_MS =
      TimeUnit.SECONDS.toMillis(RpcDispatcher.TIMEOUT_SECONDS - 1);
  private static final long REPLY_MS = 400;
  private static final int MAX_SYMBOLS = 50;
  private static final int MAX_NAMED_IN_SUMMARY = 10;

  /** Runs the command everywhere, and counts the orders that it cancelled. */
  CompletableFuture<Long> run(Command.Builder command, @Nullable Deadline deadline) {
    long leftMs = deadline == null ? Long.MAX_VALUE : deadline.timeRemaining(TimeUnit.MILLISECONDS);
    long waitMs = Math.min(LONGEST_WAIT_MS, leftMs - Math.min(REPLY_MS, leftMs / 5));
    Status late = waitMs < LONGEST_WAIT_MS ? Status.DEADLINE_EXCEEDED : Status.UNAVAILABLE;
    List<CompletableFuture<Result>> parts = gateway.calls().callEach(command);
    return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
        .orTimeout(waitMs, TimeUnit.MILLISECONDS)
        .handleAsync(
            (nothing, failure) -> {
              PartialResult result = tally(parts);
              if (result.getUnansweredPartitionsCount() > 0) {
                throw incomplete(
                    failure instanceof TimeoutException ? late : Status.fromThrowable(failure),
                    result,
                    parts.size());
              }
              return result.getCancelled();
            },
            loop);
  }

  private PartialResult tally(List<CompletableFuture<Result>> parts) {
    PartialResult.Builder result = PartialResult.newBuilder();
    for (int partition = 0; partition < parts.size(); partition++) {
      if (isAnswered(parts.get(partition))) {
        result.setCancelled(result.getCancelled() + parts.get(partition).join().getCancelled());
      } else {
        result.addUnansweredPartitions(partition);
      }
    }
    if (result.getUnansweredPartitionsCount() > 0) {
      List<String> symbols =
          gateway.symbols().known().symbols().entrySet().stream()
              .filter(entry -> !isAnswered(parts.get(entry.getValue())))
              .map(entry -> entry.getKey())
              .toList();
      result
          .setUnansweredSymbolCount(symbols.size())
          .addAllUnansweredSymbols(symbols.subList(0, Math.min(MAX_SYMBOLS, symbols.size())));
    }
    return result.build();
  }

  private static boolean isAnswered(CompletableFuture<Result> part) {
    return part.isDone() && !part.isCompletedExceptionally();
  }

  private static StatusRuntimeException incomplete(
      Status status, PartialResult result, int partitions) {
    int unanswered = result.getUnansweredPartitionsCount();
    int symbols = result.getUnansweredSymbolCount();
    String summary =
        "cancelled %d %s on the %d of %d partitions that answered; no answer from %s %s (%s), where it may yet take effect"
            .formatted(
                result.getCancelled(),
                result.getCancelled() == 1 ? "order" : "orders",
                partitions - unanswered,
                partitions,
                unanswered == 1 ? "partition" : "partitions",
                abbreviate(result.getUnansweredPartitionsList(), unanswered),
                symbols == 0
                    ? "no symbols"
                    : abbreviate(result.getUnansweredSymbolsList(), symbols));
    Metadata trailers = new Metadata();
    trailers.put(Headers.PARTIAL_RESULT, result);
    return status.augmentDescription(summary).asRuntimeException(trailers);
  }

  private static String abbreviate(List<?> items, int count) {
    String named = Joiner.on(", ").join(Iterables.limit(items, MAX_NAMED_IN_SUMMARY));
    int more = count - MAX_NAMED_IN_SUMMARY;
    return more > 0 ? named + " and " + more + " more" : named;
  }
}

package dev.outcry.gateway.routing;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Failure;
import dev.outcry.log.v1.Result;
import dev.outcry.wire.KnownFields;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs each unary call's command exactly once, on a stream that the gateway itself owns. */
public final class UnaryCallSender {
  /** The most unanswered calls to one partition. */
  private static final int MAX_PENDING = 8192;

  /** Half of what one key may have open, so that its calls to other partitions still get in. */
  private static final int MAX_STALLED = 2048;

  private static final int MAX_COMMAND_BYTES = 64 << 10;

  private record CallId(String symbol, long number) {}

  private final Router router;
  private final SymbolDirectory symbols;
  private final Supplier<StreamId> newIds;
  private final List<PartitionCalls> partitions = new ArrayList<>();

  public UnaryCallSender(Router router, SymbolDirectory symbols, Supplier<StreamId> newIds) {
    this.symbols = symbols;
    this.router = router;
    this.newIds = newIds;
    for (int partition = 0; partition < router.partitions(); partition++) {
      partitions.add(new PartitionCalls(partition));
    }
  }

  /** Runs a command in one instrument. A failure becomes a gRPC status. */
  public CompletableFuture<Result> call(int partition, String symbol, Command.Builder command) {
    return partitions.get(partition).call(symbol, command);
  }

  /** Runs a command in the partition of its symbol, or fails with NOT_FOUND. */
  public CompletableFuture<Result> call(String symbol, Command.Builder command) {
    return symbols.require(symbol).thenCompose(partition -> call(partition, symbol, command));
  }

  /** Runs a command on every partition. */
  public CompletableFuture<List<Result>> callAll(Command.Builder command) {
    return all(callEach(command));
  }

  /** As {@link #callAll}, but with a separate result for each partition. */
  public List<CompletableFuture<Result>> callEach(Command.Builder command) {
    return partitions.stream().map(calls -> calls.call("", command.clone())).toList();
  }

  /** Waits for all of the results, and gives them in order. */
  public static <R> CompletableFuture<List<R>> all(List<CompletableFuture<R>> parts) {
    return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> parts.stream().map(CompletableFuture::join).toList());
  }

  private static CompletableFuture<Result> refuse(Status status, String why) {
    return CompletableFuture.failedFuture(status.withDescription(why).asRuntimeException());
  }

  private int stalledCalls() {
    return partitions.stream()
        .filter(PartitionCalls::isStalled)
        .mapToInt(calls -> calls.pending.size())
        .sum();
  }

  private final class PartitionCalls implements CommandStream.Listener {
    private final int partition;
    private final CommandStream stream;
    private final Map<CallId, CompletableFuture<Result>> pending = new LinkedHashMap<>();

    PartitionCalls(int partition) {
      this.partition = partition;
      stream = router.open(newIds.get(), this);
    }

    CompletableFuture<Result> call(String symbol, Command.Builder command) {
      if (pending.size() >= MAX_PENDING) {
        return refuse(Status.RESOURCE_EXHAUSTED, "too many calls wait for partition " + partition);
      }
      if (!symbol.isEmpty() && isStalled() && stalledCalls() >= MAX_STALLED) {
        return refuse(
            Status.UNAVAILABLE,
            "partition " + partition + " does not answer, and the call was not run");
      }
      byte[] bytes = command.build().toByteArray();
      if (bytes.length > MAX_COMMAND_BYTES) {
        return refuse(Status.INVALID_ARGUMENT, "the request is larger than 64 KiB");
      }
      try {
        return send(symbol, KnownFields.parse(Command.parser(), bytes, 0, bytes.length));
      } catch (InvalidProtocolBufferException e) {
        return refuse(Status.INVALID_ARGUMENT, "the request is not valid: " + e.getMessage());
      }
    }

    boolean isStalled() {
      return router.route(partition).isStalled();
    }

    private CompletableFuture<Result> send(String symbol, Command command) {
      InFlightCommands inFlight = stream.inFlight(symbol, partition);
      inFlight.startAt(1);
      CompletableFuture<Result> result = new CompletableFuture<>();
      pending.put(new CallId(symbol, inFlight.nextNumber()), result);
      inFlight.send(command.toBuilder());
      return result;
    }

    @Override
    public void answered(Answer answer) {
      if (!answer.hasResult()) {
        return;
      }
      CompletableFuture<Result> result =
          pending.remove(new CallId(answer.getSymbol(), answer.getNextNumber() - 1));
      if (result == null) {
        return;
      }
      if (answer.getResult().hasFailure()) {
        Failure failure = answer.getResult().getFailure();
        result.completeExceptionally(
            Status.fromCodeValue(failure.getCode())
                .withDescription(failure.getMessage())
                .asRuntimeException());
      } else {
        result.complete(answer.getResult());
      }
    }

    @Override
    public void missing(String symbol, long fromNumber) {
      throw new IllegalStateException("a matcher asks again for a call that it has answered");
    }

    @Override
    public void forgotten() {
      stream.close();
      partitions.set(partition, new PartitionCalls(partition));
      Status lost = Status.UNAVAILABLE.withDescription("the call was not run: try again");
      pending.values().forEach(result -> result.completeExceptionally(lost.asRuntimeException()));
    }
  }
}

package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One gRPC call between a client and a gateway. */
final class Connection<T extends MessageLite> implements ResponseStream<T> {
  private static final int WINDOW_BYTES = 200;

  final Host<GatewayProgram> host;
  private final World world;
  private final Wire<Runnable> up;
  private final Wire<T> down;
  private @Nullable Listener peer;
  private @Nullable Status end;
  private int unreadBytes;
  private boolean owesDrained;
  private boolean gone;

  Connection(World world, Host<GatewayProgram> host) {
    this.world = world;
    this.host = host;
    up = new Wire<>(world);
    down = new Wire<>(world);
    host.node()
        .ifPresentOrElse(program -> program.connections.add(this), () -> end = Status.UNAVAILABLE);
  }

  /** Has the gateway do something, after all that was asked before. */
  void ask(Consumer<Gateway> work) {
    up.send(() -> work.accept(host.node().orElseThrow().gateway));
  }

  /** Takes a result of the gateway's, and ends the call if it is a failure. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both results reach the client.
  <R> void await(CompletableFuture<R> result, Consumer<R> done) {
    result
        .thenAccept(done)
        .exceptionally(
            failure -> {
              end(Status.fromThrowable(failure));
              return null;
            });
  }

  void setPeer(Listener listener) {
    peer = listener;
    if (gone) {
      listener.left();
    }
  }

  /** Runs the gateway's side, and returns false once the call is over. */
  boolean serve() {
    up.receive(Runnable::run);
    if (owesDrained && isReady() && peer != null) {
      owesDrained = false;
      peer.drained();
    }
    return end == null;
  }

  /** Runs the client's side, and returns false once the call is over. */
  boolean read(Consumer<T> reader, Predicate<Status> deserved) {
    down.receive(
        message -> {
          unreadBytes -= message.getSerializedSize();
          reader.accept(message);
        });
    check(
        end == null
            || deserved.test(end)
            || end.getCode() == Status.Code.UNAVAILABLE
            || end.getCode() == Status.Code.ABORTED,
        "a gateway ended a sound call",
        end);
    return end == null;
  }

  /** The gateway may go on serving the call long after its client has left. */
  void leave() {
    int unnoticedMs = world.strikes(Fault.HALF_OPEN_CONNECTION, 0.3) ? world.between(500, 5000) : 0;
    world.after(
        unnoticedMs,
        () ->
            up.send(
                () -> {
                  gone = true;
                  end(Status.CANCELLED);
                  if (peer != null) {
                    peer.left();
                  }
                }));
  }

  /** Returns this connection as an outlet for messages that are already encoded. */
  ResponseStream<ByteString> decoding(Parser<T> parser) {
    return new ResponseStream<>() {
      @Override
      public boolean isReady() {
        return Connection.this.isReady();
      }

      @Override
      public void send(ByteString message) {
        Connection.this.send(Formats.parse(parser, message.toByteArray(), Topic.EVENTS, 0));
      }

      @Override
      public void end(Status status) {
        Connection.this.end(status);
      }
    };
  }

  @Override
  public boolean isReady() {
    return end == null && unreadBytes < WINDOW_BYTES;
  }

  @Override
  public void send(T message) {
    if (end == null) {
      down.send(message);
      unreadBytes += message.getSerializedSize();
      owesDrained |= !isReady();
      world.countIf(unreadBytes > WINDOW_BYTES + GatewayProgram.BACKLOG_BYTES, Fault.FULL_BACKLOG);
    }
  }

  @Override
  public void end(Status status) {
    if (end == null) {
      end = status;
    }
  }
}

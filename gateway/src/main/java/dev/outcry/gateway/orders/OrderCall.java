package dev.outcry.gateway.orders;

import com.google.protobuf.ByteString;
import dev.outcry.codec.OrderMessage;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A StreamOrders call. Its first message has the options that start its session. */
public final class OrderCall implements ResponseListener {
  private final OrderStreams streams;
  private final Caller caller;
  private final ResponseStream<ByteString> client;
  private final Consumer<OrderMessage> taken;
  private @Nullable OrderStreamSession session;
  private boolean ended;

  OrderCall(
      OrderStreams streams,
      Caller caller,
      ResponseStream<ByteString> client,
      Consumer<OrderMessage> taken) {
    this.streams = streams;
    this.caller = caller;
    this.client = client;
    this.taken = taken;
  }

  public void receive(OrderMessage message) {
    if (ended) {
      return;
    }
    if (message.requests().size() > OrderMessage.MAX_REQUESTS) {
      end(Status.RESOURCE_EXHAUSTED.withDescription("a message holds at most 4,096 requests"));
      return;
    }
    if (session == null) {
      try {
        session = streams.begin(caller, message.options(), client, taken);
      } catch (IllegalArgumentException e) {
        end(Status.INVALID_ARGUMENT.withDescription(e.getMessage()));
        return;
      } catch (StatusRuntimeException e) {
        end(e.getStatus());
        return;
      }
    }
    session.receive(message);
  }

  /** The client will send no more. */
  public void halfClose() {
    finish(Status.OK);
  }

  /** Answers what has been received, and then ends with this status. */
  public void finish(Status status) {
    if (session == null) {
      end(status);
    } else {
      session.finish(status);
    }
  }

  @Override
  public void drained() {
    if (session != null) {
      session.wake();
    }
  }

  @Override
  public void left() {
    end(Status.CANCELLED);
  }

  private void end(Status status) {
    ended = true;
    if (session == null) {
      client.end(status);
    } else {
      session.end(status);
    }
  }
}

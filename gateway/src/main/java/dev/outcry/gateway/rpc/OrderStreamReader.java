package dev.outcry.gateway.rpc;

import com.google.protobuf.ByteString;
import dev.outcry.codec.OrderMessage;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.gateway.orders.OrderStreams;
import dev.outcry.gateway.orders.OrderStreams.OrderCall;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.concurrent.Executor;

/**
 * Passes an order stream's messages to the gateway's thread. It stops reading while too many wait
 * there, and gRPC's flow control then holds the client back.
 */
final class OrderStreamReader implements StreamObserver<ByteString> {
  private static final int WAITING_BYTES = 128 << 10;
  private static final int MESSAGE_OVERHEAD_BYTES = 32;

  private final ServerCallStreamObserver<ByteString> transport;
  private final Executor loop;
  private final OrderCall call;
  private final KeyUsage usage = KeyUsage.current();
  private final OrderMessageDecoder decoder = new OrderMessageDecoder();
  private int waitingBytes;
  private boolean started;
  private boolean refused;

  OrderStreamReader(StreamObserver<ByteString> response, OrderStreams streams, Executor loop) {
    this.loop = loop;
    transport = (ServerCallStreamObserver<ByteString>) response;
    transport.disableAutoRequest();
    GrpcResponseStream<ByteString> client = new GrpcResponseStream<>(response, loop);
    call = streams.open(usage.caller(), client, this::taken);
    loop.execute(() -> client.serve(call));
    client.endWhenRevoked(usage);
    transport.request(1);
  }

  @Override
  public void onNext(ByteString encoded) {
    try {
      if (!refused) {
        receive(decoder.read(encoded));
      }
    } catch (IOException e) {
      refuse(Status.INVALID_ARGUMENT.withDescription("a message is not valid: " + e.getMessage()));
    }
  }

  private void receive(OrderMessage message) {
    if (!isWithinRate(message)) {
      return;
    }
    boolean hasRoom = count(weight(message)) < WAITING_BYTES;
    loop.execute(() -> call.receive(message));
    if (hasRoom) {
      transport.request(1);
    }
  }

  /** A first message with no requests is free, so a client over its rate can still resume. */
  private boolean isWithinRate(OrderMessage message) {
    int cost = Math.max(message.requests().size(), started ? 1 : 0);
    started = true;
    Status status = cost == 0 ? Status.OK : usage.takeRequests(cost);
    if (!status.isOk()) {
      refuse(status);
    }
    return status.isOk();
  }

  private void refuse(Status status) {
    refused = true;
    loop.execute(() -> call.finish(status));
  }

  private void taken(OrderMessage message) {
    int weight = weight(message);
    int left = count(-weight);
    if (left < WAITING_BYTES && left + weight >= WAITING_BYTES) {
      transport.request(1);
    }
  }

  private synchronized int count(int bytes) {
    waitingBytes += bytes;
    return waitingBytes;
  }

  private static int weight(OrderMessage message) {
    return message.bytes() + MESSAGE_OVERHEAD_BYTES;
  }

  @Override
  public void onError(Throwable cancelled) {
    loop.execute(call::left);
  }

  @Override
  public void onCompleted() {
    loop.execute(() -> call.finish(Status.OK));
  }
}

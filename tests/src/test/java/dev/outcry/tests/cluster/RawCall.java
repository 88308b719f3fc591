package dev.outcry.tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Headers;
import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A call of any kind, without the SDK. */
public final class RawCall<Q, R> extends ClientCall.Listener<R> implements AutoCloseable {
  public final List<R> responses = new CopyOnWriteArrayList<>();
  public final CompletableFuture<Status> ended = new CompletableFuture<>();
  private final CompletableFuture<Status> first = new CompletableFuture<>();
  private final ClientCall<Q, R> call;

  /** Sends one message. An empty key means none. */
  public RawCall(ManagedChannel channel, String key, MethodDescriptor<Q, R> method, Q request) {
    call =
        channel.newCall(
            method,
            CallOptions.DEFAULT.withDeadlineAfter(
                Endpoints.PATIENCE.toSeconds(), TimeUnit.SECONDS));
    Metadata headers = new Metadata();
    if (!key.isEmpty()) {
      headers.put(Headers.AUTHORIZATION, "Bearer " + key);
    }
    call.start(this, headers);
    call.request(Integer.MAX_VALUE);
    call.sendMessage(request);
    if (method.getType().clientSendsOneMessage()) {
      call.halfClose();
    }
  }

  public static ManagedChannel channel(String address, ChannelCredentials credentials) {
    return Grpc.newChannelBuilder("dns:///" + address, credentials)
        .disableServiceConfigLookUp()
        .build();
  }

  /** Opens an order stream with one message. */
  public static RawCall<StreamOrdersRequest, StreamOrdersResponse> orders(
      ManagedChannel channel, String key, StreamOptions.Builder options, Request... requests) {
    var message =
        StreamOrdersRequest.newBuilder().setOptions(options).addAllRequests(List.of(requests));
    return new RawCall<>(channel, key, TradingServiceGrpc.getStreamOrdersMethod(), message.build());
  }

  /** Calls a method with a request that is empty but for its account, if it has one. */
  public static <Q, R> Status.Code probe(
      ManagedChannel channel, String key, MethodDescriptor<Q, R> method, String account) {
    Descriptors.Descriptor type = requestType(method);
    Message.Builder request = DynamicMessage.newBuilder(type);
    if (type.findFieldByName("account") != null) {
      request.setField(type.findFieldByName("account"), account);
    }
    Q typed = method.parseRequest(request.build().toByteString().newInput());
    try (var call = new RawCall<>(channel, key, method, typed)) {
      return call.firstAnswer();
    }
  }

  public static Descriptors.Descriptor requestType(MethodDescriptor<?, ?> method) {
    return ((ProtoMethodDescriptorSupplier) method.getSchemaDescriptor())
        .getMethodDescriptor()
        .getInputType();
  }

  /** Waits, and returns OK if a message came before any error. */
  public Status.Code firstAnswer() {
    return first.join().getCode();
  }

  /** Waits for the answer to a unary call, which must succeed. */
  public R only() {
    assertThat(firstAnswer()).isEqualTo(Status.Code.OK);
    return responses.get(0);
  }

  /** Half-closes, and returns all that came. */
  public List<R> finish() {
    call.halfClose();
    ended.join();
    return responses;
  }

  @Override
  public void onMessage(R message) {
    responses.add(message);
    first.complete(Status.OK);
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    first.complete(status);
    ended.complete(status);
  }

  @Override
  public void close() {
    call.cancel("done", null);
  }
}

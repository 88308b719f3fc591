package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Encoded;
import dev.outcry.wire.EnumWords;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.reflection.v1.ServiceResponse;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a client in any language does, with generated stubs and no SDK. */
class BareGrpcIT extends OwnMarket {
  private final ManagedChannel channel =
      Grpc.newChannelBuilder(SharedExchange.get().grpc(), InsecureChannelCredentials.create())
          .build();

  @AfterEach
  void closeChannel() {
    channel.shutdownNow();
  }

  @Test
  void aPlainStreamNeedsNoOptionsOrNumbersAndIsAnsweredAfterItsHalfClose() {
    Request sell = market.sell("5").limit("100").id(1).toRequest(alice.name());
    Request unknown = sell.toBuilder().setSymbol(SharedExchange.unique("NONE")).setTag(2).build();
    Request empty = sell.toBuilder().clearAction().setTag(3).build();
    Request buy = market.buy("2").atMarket().id(4).toRequest(bob.name());
    List<StreamOrdersResponse> responses =
        exchange(
            TradingServiceGrpc.newStub(channel)::streamOrders,
            StreamOrdersRequest.newBuilder().addRequests(sell).build(),
            StreamOrdersRequest.newBuilder()
                .addRequests(unknown)
                .addRequests(empty)
                .addRequests(buy)
                .build());

    assertThat(responses)
        .flatExtracting(StreamOrdersResponse::getOutcomesList)
        .extracting(outcome -> outcome.getTag() + " " + EnumWords.of(outcome.getRejectReason()))
        .containsExactlyInAnyOrder(
            "1 unspecified", "2 unknown_symbol", "3 invalid_request", "4 unspecified");
    assertThat(responses)
        .flatExtracting(StreamOrdersResponse::getReportsList)
        .filteredOn(Report::hasFill)
        .extracting(report -> report.getOrder().getAccount(), report -> report.getOrder().getOpen())
        .containsExactly(tuple(bob.name(), 0L), tuple(alice.name(), 3L));
  }

  @Test
  void aMalformedMessageEndsItsStreamAfterThoseBeforeItHaveRun() {
    Request sell = market.sell("5").limit("100").id(1).toRequest(alice.name());
    ByteString whole = StreamOrdersRequest.newBuilder().addRequests(sell).build().toByteString();
    var method =
        TradingServiceGrpc.getStreamOrdersMethod().toBuilder(new Encoded(), new Encoded()).build();
    Function<StreamObserver<ByteString>, StreamObserver<ByteString>> stream =
        answers ->
            ClientCalls.asyncBidiStreamingCall(
                channel.newCall(method, CallOptions.DEFAULT), answers);

    assertThatThrownBy(() -> exchange(stream, whole, whole.substring(0, 9)))
        .hasMessageContaining("INVALID_ARGUMENT: a message is not valid");
    assertThat(resting()).containsExactly("sell 5 at 100.00 #1");
  }

  @Test
  void aUnaryCallNeedsNoKey() {
    SubmitRequest request =
        SubmitRequest.newBuilder()
            .setRequest(market.buy("2").limit("99").id(1).toRequest(bob.name()))
            .build();
    assertThat(TradingServiceGrpc.newBlockingStub(channel).submit(request).getOrder().getOpen())
        .isEqualTo(2);
  }

  @Test
  void healthAndReflectionServeGenericTools() {
    assertThat(
            HealthGrpc.newBlockingStub(channel)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(ServingStatus.SERVING);
    List<ServerReflectionResponse> answers =
        exchange(
            ServerReflectionGrpc.newStub(channel)::serverReflectionInfo,
            ServerReflectionRequest.newBuilder().setListServices("").build(),
            ServerReflectionRequest.newBuilder()
                .setFileContainingSymbol("outcry.v1.TradingService")
                .build());

    assertThat(answers.get(0).getListServicesResponse().getServiceList())
        .extracting(ServiceResponse::getName)
        .filteredOn(name -> name.startsWith("outcry"))
        .containsExactlyInAnyOrder(
            "outcry.v1.AccessService",
            "outcry.v1.HistoryService",
            "outcry.v1.TradingService",
            "outcry.v1.TreasuryService",
            "outcry.v1.MarketDataService",
            "outcry.v1.AdminService");
    assertThat(answers.get(1).getFileDescriptorResponse().getFileDescriptorProtoList())
        .isNotEmpty();
  }

  /** Sends the messages, half-closes, and returns all that came before the call ended well. */
  @SafeVarargs
  private static <Q, R> List<R> exchange(
      Function<StreamObserver<R>, StreamObserver<Q>> method, Q... messages) {
    List<R> received = new ArrayList<>();
    CompletableFuture<List<R>> done = new CompletableFuture<>();
    StreamObserver<Q> call =
        method.apply(
            new StreamObserver<>() {
              @Override
              public void onNext(R message) {
                received.add(message);
              }

              @Override
              public void onError(Throwable error) {
                done.completeExceptionally(error);
              }

              @Override
              public void onCompleted() {
                done.complete(received);
              }
            });
    for (Q message : messages) {
      call.onNext(message);
    }
    call.onCompleted();
    return done.orTimeout(60, TimeUnit.SECONDS).join();
  }
}

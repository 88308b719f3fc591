package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import dev.outcry.client.ScriptedGateway.Call;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class OrderFaultsTest {
  private static final ByteString ID = ByteString.copyFromUtf8("stream");
  private static final StreamOrdersResponse GREETING =
      StreamOrdersResponse.newBuilder().setStreamId(ID).build();
  private static final Request REQUEST =
      Request.newBuilder().setSymbol("A").setAccount("alice").setTag(9).build();

  private final ScriptedGateway gateway = new ScriptedGateway();
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final OrderListener listener =
      new OrderListener() {
        @Override
        public void onReport(Report report) {
          throw new IllegalStateException("a bug in the listener");
        }

        @Override
        public void onUnknown(Request request) {
          heard.add("unknown " + request.getTag());
        }

        @Override
        public void onDisconnected(String reason) {
          heard.add(reason);
        }

        @Override
        public void onFailure(OutcryException failure) {
          heard.add(failure.code() + " " + failure.getMessage());
        }
      };
  private OutcryClient client;
  private OrderStream stream;

  /** Loads gRPC's classes, so that a short timeout is not spent on that. */
  @BeforeAll
  static void warmUp() {
    OrderFaultsTest first = new OrderFaultsTest();
    first.open(Duration.ofSeconds(30), StreamSettings.defaults());
    first.client.market("A");
    first.close();
  }

  @AfterEach
  void close() {
    client.close();
    gateway.close();
  }

  @Test
  void leavesASilentGatewayAndResends() {
    var first = open(Duration.ofSeconds(30), StreamSettings.defaults());
    CompletableFuture<Outcome> outcome = stream.submit(REQUEST);
    StreamOrdersRequest sent = first.take();

    var second = gateway.accept(TradingServiceGrpc.getStreamOrdersMethod());
    assertThat(second.take().getOptions().getStreamId()).isEqualTo(ID);
    assertThat(second.send(GREETING).take()).isEqualTo(sent);
    second.send(answer(1));
    assertThat(outcome.join().getNumber()).isEqualTo(1);
    assertThat(heard).containsExactly(gateway.address() + " is silent");
  }

  @Test
  void anOverdueRequestIsUnknownUntilItsOutcomeComes() {
    var call = open(Duration.ofMillis(1500), StreamSettings.defaults().withWindow(1));
    CompletableFuture<Outcome> outcome = stream.submit(REQUEST);
    call.take();
    call.end(Status.RESOURCE_EXHAUSTED.withDescription("too slow"));
    var resumed = gateway.accept(TradingServiceGrpc.getStreamOrdersMethod());

    assertThatThrownBy(() -> stream.send(REQUEST))
        .hasMessageStartingWith("the request was not sent");
    OutcomeUnknownException unknown =
        catchThrowableOfType(OutcomeUnknownException.class, () -> UnaryCalls.await(outcome));
    assertThat(heard).containsExactly("too slow", "unknown 9");
    resumed.send(answer(1));
    assertThat(unknown.resolve().join().getNumber()).isEqualTo(1);
    stream.flush();
    assertThat(stream.unanswered()).isZero();
  }

  @Test
  void aWindowFullOfOneStalledSymbolLetsAnotherPass() {
    var call = open(Duration.ofSeconds(30), StreamSettings.defaults().withWindow(1));
    stream.send(REQUEST);
    call.take();

    stream.send(REQUEST.toBuilder().setSymbol("B").build());

    assertThat(call.take().getRequests(0).getSymbol()).isEqualTo("B");
    assertThat(stream.unanswered()).isEqualTo(2);
    call.end(Status.FAILED_PRECONDITION);
  }

  @Test
  void aForgottenStreamEndsAndLeavesItsRequestsUnknown() {
    var call = open(Duration.ofSeconds(30), StreamSettings.defaults());
    CompletableFuture<Outcome> outcome = stream.submit(REQUEST);
    call.end(Status.FAILED_PRECONDITION.withDescription("forgotten"));

    OutcomeUnknownException unknown =
        catchThrowableOfType(OutcomeUnknownException.class, () -> UnaryCalls.await(outcome));
    assertThatThrownBy(() -> UnaryCalls.await(unknown.resolve())).hasMessage("forgotten");
    assertThatThrownBy(stream::flush).hasMessage("forgotten");
    assertThatThrownBy(() -> stream.send(REQUEST)).hasMessage("forgotten");
    assertThat(ScriptedGateway.take(heard)).isEqualTo("unknown 9");
    assertThat(ScriptedGateway.take(heard)).isEqualTo("FAILED_PRECONDITION forgotten");
  }

  @Test
  void aListenerThatThrowsEndsTheStream() {
    open(Duration.ofSeconds(30), StreamSettings.defaults())
        .send(GREETING.toBuilder().addReports(Report.getDefaultInstance()).build());
    assertThat(ScriptedGateway.take(heard))
        .startsWith("INTERNAL")
        .endsWith("a bug in the listener");
  }

  @Test
  void aUnaryRequestKeepsItsKeyThroughRetriesAndDoubt() {
    connect(Duration.ofMillis(1500));
    CompletableFuture<SubmitResponse> result = client.submitAsync(REQUEST);
    var refused = gateway.accept(TradingServiceGrpc.getSubmitMethod());
    SubmitRequest keyed = refused.take();
    refused.end(Status.UNAVAILABLE);
    assertThat(gateway.accept(TradingServiceGrpc.getSubmitMethod()).take()).isEqualTo(keyed);

    OutcomeUnknownException unknown =
        catchThrowableOfType(OutcomeUnknownException.class, () -> UnaryCalls.await(result));
    assertThat(unknown).hasMessageEndingWith("idempotency key " + keyed.getIdempotencyKey());
    CompletableFuture<Outcome> resolved = unknown.resolve();
    var last = gateway.accept(TradingServiceGrpc.getSubmitMethod());
    assertThat(last.take()).isEqualTo(keyed);
    last.send(SubmitResponse.newBuilder().setCancelled(3).build()).end(Status.OK);
    assertThat(resolved.join().getCancelled()).isEqualTo(3);
  }

  private void connect(Duration timeout) {
    client = OutcryClient.builder().gateways(List.of(gateway.address())).timeout(timeout).connect();
  }

  private Call<StreamOrdersRequest, StreamOrdersResponse> open(
      Duration timeout, StreamSettings settings) {
    connect(timeout);
    CompletableFuture<OrderStream> opening =
        ScriptedGateway.inBackground(() -> client.openStream(settings, listener));
    var call = gateway.accept(TradingServiceGrpc.getStreamOrdersMethod());
    call.take();
    call.send(GREETING);
    stream = opening.join();
    return call;
  }

  private static StreamOrdersResponse answer(long number) {
    return StreamOrdersResponse.newBuilder()
        .addOutcomes(Outcome.newBuilder().setSymbol("A").setNumber(number))
        .build();
  }
}

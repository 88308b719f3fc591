package dev.outcry.bench.exchange;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.outcry.bench.book.RequestFlow;
import dev.outcry.cli.Failure;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** A client with no SDK, which sends one request in each message of a plain stream. */
final class SimpleClient extends RoundTrip implements StreamObserver<StreamOrdersResponse> {
  private static final int WINDOW = 8192;

  private final RequestFlow flow;
  private final ManagedChannel channel;
  private final StreamObserver<StreamOrdersRequest> stream;
  private final Semaphore window = new Semaphore(WINDOW);
  private volatile String failureReason = "no answer for a minute";

  SimpleClient(Servers servers, RequestFlow flow) {
    this.flow = flow;
    channel =
        Grpc.newChannelBuilder("dns:///" + servers.grpc(), InsecureChannelCredentials.create())
            .directExecutor()
            .build();
    stream = TradingServiceGrpc.newStub(channel).streamOrders(this);
  }

  @Override
  void send(long stampNs) {
    take(1);
    stream.onNext(StreamOrdersRequest.newBuilder().addRequests(flow.next(stampNs)).build());
  }

  @Override
  void drain() {
    take(WINDOW);
    window.release(WINDOW);
  }

  private void take(int places) {
    if (!Uninterruptibles.tryAcquireUninterruptibly(window, places, 1, TimeUnit.MINUTES)) {
      throw Failure.failed("the simple client stopped: " + failureReason);
    }
  }

  @Override
  public void onNext(StreamOrdersResponse response) {
    window.release(response.getOutcomesCount());
  }

  @Override
  public void onError(Throwable failure) {
    failureReason = String.valueOf(failure.getMessage());
  }

  @Override
  public void onCompleted() {
    failureReason = "the gateway ended the stream";
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}

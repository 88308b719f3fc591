package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.v1.TreasuryServiceGrpc;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A gRPC server on loopback whose calls a test answers by hand, to cause the faults that a sound
 * exchange cannot be made to show. It knows every symbol, with prices in cents.
 */
final class ScriptedGateway implements AutoCloseable {
  /** One call, as the server sees it. */
  static final class Call<Q, R> extends ServerCall.Listener<Q> {
    private final BlockingQueue<Q> received = new LinkedBlockingQueue<>();
    private final ServerCall<Q, R> call;

    Call(ServerCall<Q, R> call) {
      this.call = call;
      call.request(Integer.MAX_VALUE);
      call.sendHeaders(new Metadata());
    }

    @Override
    public void onMessage(Q message) {
      received.add(message);
    }

    Q take() {
      return ScriptedGateway.take(received);
    }

    Call<Q, R> send(R message) {
      call.sendMessage(message);
      return this;
    }

    void end(Status status) {
      call.close(status, new Metadata());
    }
  }

  private final BlockingQueue<Call<?, ?>> calls = new LinkedBlockingQueue<>();
  private final Server server;

  ScriptedGateway() {
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
              .addService(service(TradingServiceGrpc.getServiceDescriptor()))
              .addService(service(TreasuryServiceGrpc.getServiceDescriptor()))
              .addService(service(MarketDataServiceGrpc.getServiceDescriptor()))
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ServerServiceDefinition service(ServiceDescriptor descriptor) {
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder(descriptor);
    descriptor.getMethods().forEach(method -> add(service, method));
    return service.build();
  }

  @SuppressWarnings("unchecked")
  private <Q, R> void add(ServerServiceDefinition.Builder service, MethodDescriptor<Q, R> method) {
    service.addMethod(
        method,
        (serverCall, headers) -> {
          Call<Q, R> call = new Call<>(serverCall);
          if (method.equals(MarketDataServiceGrpc.getGetInstrumentMethod())) {
            GetInstrumentResponse.Builder found = GetInstrumentResponse.newBuilder();
            found.getStatusBuilder().getInstrumentBuilder().setPriceScale(2);
            call.send((R) found.build()).end(Status.OK);
          } else {
            calls.add(call);
          }
          return call;
        });
  }

  /** Waits for the next call, which must be of this method. */
  @SuppressWarnings("unchecked")
  <Q, R> Call<Q, R> accept(MethodDescriptor<Q, R> method) {
    Call<?, ?> call = take(calls);
    assertThat(call.call.getMethodDescriptor()).isSameAs(method);
    return (Call<Q, R>) call;
  }

  static <T> T take(BlockingQueue<T> queue) {
    try {
      return Objects.requireNonNull(queue.poll(30, TimeUnit.SECONDS), "nothing came");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  static <T> CompletableFuture<T> inBackground(Supplier<T> task) {
    return CompletableFuture.supplyAsync(task, run -> new Thread(run).start());
  }

  String address() {
    return "127.0.0.1:" + server.getPort();
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}

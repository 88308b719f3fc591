package dev.outcry.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.gateway.routing.SequencerTransport;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.AppendResponse;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class GrpcSequencerTransportTest implements SequencerTransport.Listener {
  private final BlockingQueue<Runnable> loop = new LinkedBlockingQueue<>();
  private final List<String> happened = new ArrayList<>();

  @Test
  void fallsBackToTheReleasedCallAndSaysWhenThatBreaks() throws Exception {
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0))
            .addService(new ReleasedSequencer())
            .build()
            .start();
    SequencerTransport.Connection connection =
        new GrpcSequencerTransport(GatewaySettings.of("127.0.0.1", 0), loop::add)
            .open("127.0.0.1:" + server.getPort(), this);
    try {
      connection.send(commandsFor(1));
      runNext();
      connection.send(commandsFor(2));
      runNext();
      server.shutdownNow();
      runNext();
    } finally {
      connection.close();
      server.shutdownNow();
    }

    assertThat(happened).containsExactly("ignores pings", "took partition 2", "broke");
  }

  private void runNext() throws InterruptedException {
    loop.poll(1, TimeUnit.MINUTES).run();
  }

  private static LinkRequest commandsFor(int partition) {
    return LinkRequest.newBuilder()
        .addBatches(PartitionCommands.newBuilder().setPartition(partition))
        .build();
  }

  @Override
  public void answered(LinkResponse answer) {
    happened.add("answered");
  }

  @Override
  public void ignoresPings() {
    happened.add("ignores pings");
  }

  @Override
  public void broke(String why) {
    happened.add("broke");
  }

  private final class ReleasedSequencer extends SequencerServiceGrpc.SequencerServiceImplBase {
    @Override
    public StreamObserver<AppendRequest> append(StreamObserver<AppendResponse> response) {
      return new StreamObserver<>() {
        @Override
        public void onNext(AppendRequest request) {
          loop.add(() -> happened.add("took partition " + request.getBatches(0).getPartition()));
        }

        @Override
        public void onError(Throwable gone) {}

        @Override
        public void onCompleted() {}
      };
    }
  }
}

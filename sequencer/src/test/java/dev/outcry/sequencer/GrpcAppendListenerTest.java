package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Ping;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.stub.ClientCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GrpcAppendListenerTest {
  private static final int MESSAGES = 100;

  private final List<Integer> handled = new ArrayList<>();
  private final AppendListener.Handler handler =
      new AppendListener.Handler() {
        @Override
        public void offer(List<PartitionCommands> batches) {
          batches.forEach(batch -> handled.add(batch.getPartition()));
        }

        @Override
        public LinkResponse answer(Ping ping) {
          return LinkResponse.newBuilder().setPing(ping.getNumber()).build();
        }
      };

  @Test
  void takesOneGatewaysMessagesInOrderAndOnlyAFewAheadOfTheSequencer() throws Exception {
    BlockingQueue<Runnable> mailbox = new LinkedBlockingQueue<>();
    try (var listener = new GrpcAppendListener(SequencerSettings.of("127.0.0.1", 0))) {
      String address = listener.listen(mailbox::add, () -> handler);
      ManagedChannel channel =
          Grpc.newChannelBuilder(address, InsecureChannelCredentials.create()).build();
      try {
        var call =
            ClientCalls.blockingClientStreamingCall(
                channel, SequencerServiceGrpc.getAppendMethod(), CallOptions.DEFAULT);
        for (int i = 0; i < MESSAGES; i++) {
          call.write(
              AppendRequest.newBuilder()
                  .addBatches(PartitionCommands.newBuilder().setPartition(i))
                  .build());
        }

        while (handled.size() < MESSAGES) {
          assertThat(mailbox).hasSizeLessThanOrEqualTo(16);
          mailbox.poll(1, TimeUnit.MINUTES).run();
        }
      } finally {
        channel.shutdownNow();
      }
    }

    assertThat(handled).isEqualTo(IntStream.range(0, MESSAGES).boxed().toList());
  }
}

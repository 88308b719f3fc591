package dev.outcry.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.gateway.delivery.EventHistory.Page;
import dev.outcry.log.v1.EventPosition;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventSubscriptionTest {
  private final List<Consumer<Page>> reads = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"38, 40", "43, 43"})
  void aClientCanResumeFromItsCursorWhereverTheTopicEnds(long topicEnd, long offset) {
    var live =
        new LiveEvents(
            List.of(EventPosition.newBuilder().setNextNumber(50).setOffset(55).build()),
            new Interests(),
            (from, until, done) -> {
              reads.add(done);
              return () -> {};
            },
            cursor -> new CompletableFuture<>(),
            1000);
    var client = new SilentClient();
    var subscription = new EventSubscription(live, live.bounded(client), client);
    subscription.startFrom(EventRecord.cursor(0, 40, 45, 0));

    subscription.resume();
    reads.get(0).accept(Page.lookFrom(topicEnd));

    assertThat(subscription.cursor(0))
        .isEqualTo(EventRecord.cursor(0, 40, offset, 0))
        .matches(subscription::isPlausible);
  }

  private static final class SilentClient
      implements ResponseStream<String>, EventSubscription.Reader {
    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void send(String message) {}

    @Override
    public void end(Status status) {}

    @Override
    public void catchUp(EventRecord record) {}

    @Override
    public void progressed() {}

    @Override
    public void lost(Status status) {
      throw status.asRuntimeException();
    }
  }
}

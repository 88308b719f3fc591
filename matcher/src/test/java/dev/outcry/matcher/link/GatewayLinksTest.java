package dev.outcry.matcher.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.outcry.journal.GroupTiming;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Beat;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventQuery;
import dev.outcry.log.v1.EventRun;
import dev.outcry.log.v1.FilterChange;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.log.v1.Interest;
import dev.outcry.log.v1.LinkedEvent;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GatewayLinksTest implements Replicas {
  private static final long BEAT_NS = 100_000_000;
  private static final StreamKey OURS = StreamKey.newBuilder().setNonce(1).build();
  private static final StreamKey THEIRS = StreamKey.newBuilder().setNonce(2).build();

  private final KeptEvents kept = new KeptEvents(10);
  private final GatewayLinks links = new GatewayLinks(this, () -> "matcher", GroupTiming.CLUSTER);
  private final Gateway gateway = new Gateway();

  @Test
  void aGatewayGetsOnlyItsOwnAccountsStreamsAndSymbols() {
    follow(Interest.newBuilder().addAccounts("ann").addStreams(OURS).addSymbols("A"));
    Answer.Builder paid = Answer.newBuilder().setStream(THEIRS);
    paid.getResultBuilder()
        .getMovementBuilder()
        .getAppliedBuilder()
        .setAccount("bob")
        .setToAccount("ann");
    Answer.Builder ours =
        Answer.newBuilder().setStream(OURS).addOutcomes(Outcome.newBuilder().setTag(7));

    add(
        EventBatch.newBuilder()
            .addMarkets(market("A"))
            .addMarkets(market("B"))
            .addAllReports(
                Stream.of("bob", "ann", "anna", "ann").map(GatewayLinksTest::report).toList())
            .addAnswers(Answer.newBuilder().setStream(THEIRS))
            .addAnswers(ours)
            .addAnswers(paid));

    assertThat(gateway.batches())
        .containsExactly(
            EventBatch.newBuilder()
                .addMarkets(market("A"))
                .addReports(report("ann"))
                .addReports(report("ann"))
                .addAnswers(ours)
                .addAnswers(paid)
                .build());
  }

  @Test
  void eventsOfNoInterestCostOneHeaderAtTheNextBeat() {
    follow(Interest.newBuilder().addAccounts("ann"));
    int messages = gateway.messages.size();

    IntStream.range(0, 50).forEach(i -> add(EventBatch.newBuilder().addReports(report("bob"))));
    assertThat(gateway.messages).hasSize(messages);

    links.serve(BEAT_NS);
    assertThat(gateway.lastRun().getFrom()).isEqualTo(10);
    assertThat(gateway.lastRun().getEventsList())
        .containsExactly(
            LinkedEvent.newBuilder().setHeader(EventHeader.newBuilder().setNumber(59)).build());
  }

  @Test
  void aGatewayCanAskForFewerBeats() {
    follow(Interest.newBuilder());
    links.received(gateway, FollowRequest.newBuilder().setBeatsToSkip(9).build());
    gateway.messages.clear();

    IntStream.rangeClosed(1, 30).forEach(beat -> links.serve(beat * BEAT_NS));
    assertThat(gateway.messages).hasSize(3);

    links.received(gateway, FollowRequest.newBuilder().setBeatsToSkip(0).build());
    IntStream.rangeClosed(31, 35).forEach(beat -> links.serve(beat * BEAT_NS));
    assertThat(gateway.messages).hasSize(8);
  }

  @Test
  void aNewEpochIsSentAtOnce() {
    follow(Interest.newBuilder());

    kept.add(
        EventHeader.newBuilder().setNumber(10).setEpoch(Epoch.newBuilder().setAddress("s")).build(),
        new byte[0],
        0);
    links.serve(0);

    assertThat(gateway.lastRun().getEvents(0).getHeader().getEpoch().getAddress()).isEqualTo("s");
  }

  @Test
  void aSlowGatewayIsSentNothingAndLearnsThatItHasBeenOvertaken() {
    follow(Interest.newBuilder().addAccounts("ann"));
    gateway.ready = false;
    add(EventBatch.newBuilder().addReports(report("ann")));
    assertThat(gateway.batches()).isEmpty();

    kept.dropFirst();
    gateway.ready = true;
    links.serve(0);

    assertThat(gateway.lastRun().getGone()).isTrue();
  }

  @Test
  void aCursorAheadOfTheReplicaIsJudgedOnlyOnceTheReplicaGetsThere() {
    follow(Interest.newBuilder());
    var query =
        EventQuery.newBuilder()
            .setId(2)
            .setFrom(Cursor.newBuilder().setNextEvent(11).setTimeline(9));
    links.received(gateway, FollowRequest.newBuilder().addQueries(query).build());
    links.serve(0);
    assertThat(gateway.lastRun()).isEqualTo(EventRun.newBuilder().setId(2).setFrom(11).build());

    add(EventBatch.newBuilder());
    add(EventBatch.newBuilder());

    assertThat(gateway.lastRun().getOtherHistory()).isTrue();
  }

  @Test
  void aGatewayThatMeansAnotherNodeIsToldNothing() {
    links.received(gateway, FollowRequest.newBuilder().setNode("another").build());
    links.serve(0);

    assertThat(gateway.closed).isTrue();
    assertThat(gateway.messages).isEmpty();
  }

  private void follow(Interest.Builder interest) {
    links.received(
        gateway,
        FollowRequest.newBuilder()
            .setNode("matcher")
            .setFilter(FilterChange.newBuilder().setAdded(interest))
            .addQueries(
                EventQuery.newBuilder().setId(1).setFrom(Cursor.newBuilder().setNextEvent(10)))
            .build());
    links.serve(0);
  }

  private void add(EventBatch.Builder batch) {
    kept.add(
        EventHeader.newBuilder().setNumber(kept.next()).build(), batch.build().toByteArray(), 0);
    links.serve(0);
  }

  private static MarketEvents market(String symbol) {
    return MarketEvents.newBuilder()
        .setSymbol(symbol)
        .addTrades(Trade.newBuilder().setTradeId(1))
        .build();
  }

  private static Report report(String account) {
    return Report.newBuilder().setOrder(Order.newBuilder().setAccount(account)).build();
  }

  @Override
  public KeptEvents events(int partition) {
    return kept;
  }

  @Override
  public boolean leadTo(Cursor cursor) {
    return cursor.getTimeline() == 0;
  }

  @Override
  public Beat.Builder describe() {
    return Beat.newBuilder();
  }

  private static final class Gateway implements LinkListener.Connection {
    final List<FollowResponse> messages = new ArrayList<>();
    boolean ready = true;
    boolean closed;

    List<EventRun> runs() {
      return messages.stream().flatMap(message -> message.getRunsList().stream()).toList();
    }

    EventRun lastRun() {
      return runs().get(runs().size() - 1);
    }

    List<EventBatch> batches() {
      return runs().stream()
          .flatMap(run -> run.getEventsList().stream())
          .map(event -> assertDoesNotThrow(() -> EventBatch.parseFrom(event.getBatch())))
          .toList();
    }

    @Override
    public boolean isReady() {
      return ready;
    }

    @Override
    public void send(FollowResponse response) {
      messages.add(response);
    }

    @Override
    public void close() {
      closed = true;
    }
  }
}

package dev.outcry.gateway;

import static dev.outcry.log.v1.Command.ActionCase.CHECK_CURSOR;
import static dev.outcry.log.v1.Command.ActionCase.REQUESTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.orders.OrderStreams.OrderCall;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.PartitionCommands;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.SubmitRequest;
import io.grpc.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GatewayTest {
  private static final long SECOND_NS = 1_000_000_000;
  private static final String SYMBOL = "X";
  private static final String OTHER_SYMBOL = "Y";

  private static final int FLOOD = 25_000;
  private static final int FLOOD_MESSAGE = 1000;

  private final List<Command> sent = new ArrayList<>();
  private final List<StreamOrdersResponse> responses = new ArrayList<>();
  private final Surroundings surroundings = new Surroundings();
  private int ticks;
  private int waitingReads;
  private long nowNs = 1_000_000 * SECOND_NS;
  private long nonce;
  private long nextEvent;
  private long nextNumber = 1;
  private int messagesTaken;
  private final Gateway gateway =
      new Gateway(
          Collections.nCopies(
              2, EventPosition.newBuilder().setEpoch(Epoch.newBuilder().setAddress("a")).build()),
          surroundings,
          surroundings,
          (from, until, done) -> {
            waitingReads++;
            return () -> waitingReads--;
          },
          1 << 20,
          () -> nowNs,
          () -> --nonce);

  @Test
  void timersRunOnAfterTheClockStepsBack() {
    send(open(StreamOptions.newBuilder().setCancelOnDisconnectMs(2000)), 0);
    pass(1);
    pass(-3600);
    sent.clear();
    responses.clear();

    pass(3);

    assertThat(sent)
        .extracting(Command::getActionCase)
        .containsExactly(Command.ActionCase.LEASE, Command.ActionCase.REQUESTS);
    assertThat(responses).hasSize(1);
  }

  @Test
  void wakesTheMatcherByTheTimeOfDay() {
    pass(0);
    pass(-3600);
    read(EventHeader.newBuilder().setWakeAtNs(nowNs + 2 * SECOND_NS), EventBatch.newBuilder());

    pass(1);
    assertThat(ticks).isZero();
    pass(1);
    assertThat(ticks).isOne();
  }

  @Test
  void resendsOnceForAGapInsideACommand() {
    OrderCall call = open(StreamOptions.newBuilder().setResumable(true));
    send(call, 1, 2);
    send(call, 3);
    send(call, 4);
    Answer gap =
        Answer.newBuilder()
            .setStream(sent.get(0).getStream())
            .setSymbol(SYMBOL)
            .setNextNumber(2)
            .setGap(true)
            .build();
    sent.clear();

    read(EventHeader.newBuilder(), EventBatch.newBuilder().addAnswers(gap).addAnswers(gap));

    assertThat(sent).extracting(Command::getNumber).containsExactly(1L, 3L, 4L);
  }

  @Test
  void aResumedStreamHoldsItsLeaseByAHigherConnection() {
    StreamOptions.Builder options =
        StreamOptions.newBuilder().setResumable(true).setCancelOnDisconnectMs(2000);
    pass(0);
    open(options);
    pass(1);
    open(options.setStreamId(responses.get(0).getStreamId()));
    pass(1);

    assertThat(sent).hasSize(2);
    assertThat(sent.get(1).getLease().getConnection())
        .isGreaterThan(sent.get(0).getLease().getConnection());
  }

  @Test
  void noUnknownFieldReachesTheLogHoweverDeeplyItNests() throws IOException {
    Request known = Request.newBuilder().setSymbol(SYMBOL).setTag(7).build();
    // The deepest nesting that a client may send. Inside a command, a matcher could not parse it.
    UnknownFieldSet nested = UnknownFieldSet.getDefaultInstance();
    for (int depth = 0; depth < 99; depth++) {
      var group = UnknownFieldSet.Field.newBuilder().addGroup(nested).build();
      nested = UnknownFieldSet.newBuilder().addField(15, group).build();
    }
    Request request = known.toBuilder().setUnknownFields(nested).build();
    var message = StreamOrdersRequest.newBuilder().addRequests(request).build();
    var submit = SubmitRequest.newBuilder().setRequest(request).build();
    assertThat(StreamOrdersRequest.parseFrom(message.toByteArray())).isEqualTo(message);

    receive(open(StreamOptions.newBuilder()), message);
    gateway.flush();
    var call = Command.newBuilder().setCall(Call.newBuilder().setSubmit(submit));
    assertThat(gateway.calls().call(0, SYMBOL, call)).isNotDone();
    gateway.flush();

    assertThat(sent.get(0).getRequests().getRequestsList()).containsExactly(known);
    assertThat(sent.get(1).getCall().getSubmit().getRequest()).isEqualTo(known);
  }

  @Test
  void aStreamDoesNothingUntilAMatcherHasVouchedForItsCursor() {
    send(open(resuming(1, 7)), 1);
    assertThat(sent).extracting(Command::getActionCase).containsExactly(CHECK_CURSOR);
    assertThat(responses).isEmpty();

    read(EventHeader.newBuilder().setTimeline(7), EventBatch.newBuilder());
    answerCheck();

    assertThat(sent).extracting(Command::getActionCase).containsExactly(CHECK_CURSOR, REQUESTS);
    assertThat(responses.get(0).getStreamId()).isNotEmpty();
  }

  @Test
  void aCursorOfThePresentTimelineNeedsNoMatcher() {
    read(EventHeader.newBuilder().setTimeline(7), EventBatch.newBuilder());

    send(open(resuming(1, 7)), 1);

    assertThat(sent).extracting(Command::getActionCase).containsExactly(REQUESTS);
    assertThat(responses.get(0).getCursors(0).getTimeline()).isEqualTo(7);
  }

  @Test
  void aClientThatLeavesWithdrawsItsReadOfPastEvents() {
    IntStream.range(0, 3)
        .forEach(i -> read(EventHeader.newBuilder().setTimeline(7), EventBatch.newBuilder()));
    OrderCall call = open(resuming(1, 7));
    pass(1);
    assertThat(waitingReads).isOne();

    call.left();
    pass(1);

    assertThat(waitingReads).isZero();
  }

  @Test
  void aSlowCheckHoldsUpOnlyTheOrdersOfItsOwnPartition() {
    OrderCall call = open(resuming(1, 7));
    send(call, 1);
    Request elsewhere = Request.newBuilder().setSymbol(OTHER_SYMBOL).setNumber(1).build();
    receive(call, StreamOrdersRequest.newBuilder().addRequests(elsewhere).build());

    pass(1);
    assertThat(responses).hasSize(1);
    assertThat(sent).extracting(Command::getSymbol).containsExactly("", OTHER_SYMBOL);

    pass(5);
    assertThat(sent).extracting(Command::getSymbol).doesNotContain(SYMBOL);

    read(EventHeader.newBuilder().setTimeline(7), EventBatch.newBuilder());
    answerCheck();
    assertThat(sent).extracting(Command::getSymbol).containsOnlyOnce(SYMBOL);
  }

  @Test
  void aCursorBeyondTheEndIsRefusedEvenUnderRulesThatDoNotCheckIt() {
    send(open(resuming(100, 0)), 1);

    answerCheck();

    assertThat(surroundings.ended.getCode()).isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(responses).isEmpty();
    assertThat(sent).extracting(Command::getActionCase).containsExactly(CHECK_CURSOR);
  }

  @Test
  void aClientThatNeverGoesBackFarEnoughIsRefusedRatherThanAskedForEver() {
    OrderCall call = open(StreamOptions.newBuilder().setResumable(true));
    for (int round = 0; round < 3; round++) {
      assertThat(surroundings.ended).isNull();
      send(call, 5);
      Answer.Builder gap = Answer.newBuilder().setSymbol(SYMBOL).setNextNumber(2).setGap(true);
      read(
          EventHeader.newBuilder(),
          EventBatch.newBuilder().addAnswers(gap.setStream(sent.get(0).getStream())));
    }

    assertThat(responses).flatExtracting(StreamOrdersResponse::getResendsList).hasSize(2);
    assertThat(surroundings.ended.getCode()).isEqualTo(Status.Code.OUT_OF_RANGE);
  }

  @Test
  void aPartitionThatAnswersHoldsAFloodBackAndQueuesNothing() {
    OrderCall call = open(StreamOptions.newBuilder());
    flood(call, 1, 3 * FLOOD_MESSAGE);

    for (int second = 0; second < 3; second++) {
      nowNs += SECOND_NS;
      answer(1);
    }

    assertThat(messagesTaken).isEqualTo(2);
  }

  @Test
  void aResumableStreamPassesAStalledPartitionAndLosesNothing() {
    OrderCall call = floodStalledPartition(StreamOptions.newBuilder().setResumable(true));

    List<Long> ran = new ArrayList<>(runAll());
    long next = ran.size() + 1L;
    assertThat(next).isLessThan(FLOOD);
    assertThat(responses)
        .flatExtracting(StreamOrdersResponse::getResendsList)
        .containsExactly(Resend.newBuilder().setSymbol(SYMBOL).setFromNumber(next).build());
    flood(call, next, FLOOD);
    ran.addAll(runAll());

    assertThat(ran).isEqualTo(LongStream.rangeClosed(1, FLOOD).boxed().toList());
  }

  @Test
  void aPlainStreamPassesAStalledPartitionAndIsToldWhatDidNotRun() {
    floodStalledPartition(StreamOptions.newBuilder());

    List<Long> tags = new ArrayList<>(runAll());
    List<Outcome> rejected = responses.stream().flatMap(r -> r.getOutcomesList().stream()).toList();
    rejected.forEach(outcome -> tags.add(outcome.getTag()));

    assertThat(rejected)
        .extracting(Outcome::getRejectReason)
        .containsOnly(RejectReason.REJECT_REASON_PARTITION_STALLED);
    assertThat(tags).isEqualTo(LongStream.rangeClosed(1, FLOOD).boxed().toList());
  }

  @Test
  void callsForAStalledPartitionLeaveRoomForOthers() {
    var waiting =
        IntStream.range(0, 2048)
            .mapToObj(i -> gateway.calls().call(0, SYMBOL, Command.newBuilder()))
            .toList();
    pass(0);
    pass(1);

    assertThat(waiting).noneMatch(CompletableFuture::isDone);
    assertThat(gateway.calls().call(0, SYMBOL, Command.newBuilder())).isCompletedExceptionally();
    assertThat(gateway.calls().call(1, OTHER_SYMBOL, Command.newBuilder())).isNotDone();
  }

  /** Sends more than a gateway queues, and then a request for the other partition, which passes. */
  private OrderCall floodStalledPartition(StreamOptions.Builder options) {
    OrderCall call = open(options);
    Request.Builder elsewhere = Request.newBuilder().setSymbol(OTHER_SYMBOL).setNumber(1);
    receive(call, StreamOrdersRequest.newBuilder().addRequests(elsewhere).build());
    gateway.flush();
    Answer.Builder answer = Answer.newBuilder().setSymbol(OTHER_SYMBOL).setNextNumber(2);
    read(
        EventHeader.newBuilder(),
        EventBatch.newBuilder().addAnswers(answer.setStream(sent.remove(0).getStream())));
    flood(call, 1, FLOOD);
    elsewhere.setNumber(2);
    receive(call, StreamOrdersRequest.newBuilder().addRequests(elsewhere).build());
    pass(1);
    pass(1);
    assertThat(sent).extracting(Command::getSymbol).contains(OTHER_SYMBOL);
    assertThat(sent.stream().mapToInt(Command::getSerializedSize).sum()).isLessThan(4 << 20);
    return call;
  }

  /** Sends requests of nearly a kilobyte each. */
  private void flood(OrderCall call, long first, long last) {
    Request.Builder request = Request.newBuilder().setSymbol(SYMBOL).setAccount("a".repeat(900));
    for (long from = first; from <= last; from += FLOOD_MESSAGE) {
      StreamOrdersRequest.Builder message = StreamOrdersRequest.newBuilder();
      LongStream.rangeClosed(from, Math.min(last, from + FLOOD_MESSAGE - 1))
          .forEach(number -> message.addRequests(request.setNumber(number).setTag(number)));
      receive(call, message.build());
    }
    gateway.flush();
  }

  /** Answers the first symbol's commands until none comes, and returns the tags that ran. */
  private List<Long> runAll() {
    List<Long> tags = new ArrayList<>();
    for (int i = 0; i < sent.size(); i++) {
      Command command = sent.get(i);
      if (command.getSymbol().equals(SYMBOL) && command.getNumber() == nextNumber) {
        command.getRequests().getRequestsList().forEach(request -> tags.add(request.getTag()));
        nextNumber += command.getRequests().getRequestsCount();
        answer(nextNumber);
      }
    }
    return tags;
  }

  private void answer(long next) {
    Answer.Builder answer =
        Answer.newBuilder().setStream(sent.get(0).getStream()).setSymbol(SYMBOL);
    read(EventHeader.newBuilder(), EventBatch.newBuilder().addAnswers(answer.setNextNumber(next)));
  }

  private static StreamOptions.Builder resuming(long nextEvent, long timeline) {
    return StreamOptions.newBuilder()
        .setResumable(true)
        .addCursors(
            Cursor.newBuilder().setNextEvent(nextEvent).setOffset(nextEvent).setTimeline(timeline));
  }

  private void answerCheck() {
    Answer.Builder answer = Answer.newBuilder().setStream(sent.get(0).getStream()).setNextNumber(2);
    read(
        EventHeader.newBuilder(),
        EventBatch.newBuilder().addAnswers(answer.setResult(Result.getDefaultInstance())));
  }

  private OrderCall open(StreamOptions.Builder options) {
    OrderCall call = gateway.orders().open(Caller.ANYONE, surroundings, taken -> messagesTaken++);
    receive(call, StreamOrdersRequest.newBuilder().setOptions(options).build());
    return call;
  }

  private void send(OrderCall call, long... numbers) {
    StreamOrdersRequest.Builder message = StreamOrdersRequest.newBuilder();
    for (long number : numbers) {
      message.addRequests(Request.newBuilder().setSymbol(SYMBOL).setNumber(number));
    }
    receive(call, message.build());
    gateway.flush();
  }

  private static void receive(OrderCall call, StreamOrdersRequest message) {
    call.receive(assertDoesNotThrow(() -> new OrderMessageDecoder().read(message.toByteString())));
  }

  private void read(EventHeader.Builder header, EventBatch.Builder batch) {
    long number = nextEvent++;
    gateway.read(
        EventRecord.decode(
            0, number, header.setNumber(number).build(), batch.build().toByteArray()));
    gateway.flush();
  }

  private void pass(long seconds) {
    nowNs += seconds * SECOND_NS;
    gateway.flush();
  }

  /** A sequencer and a client that only listen, and a directory of a symbol for each partition. */
  private final class Surroundings
      implements SequencerLinks, SymbolDirectory, ResponseStream<ByteString> {
    private final Directory directory = new Directory();
    private Status ended;

    Surroundings() {
      directory.apply(DirectoryEntry.newBuilder().setSymbol(SYMBOL).setPartitions(2).build());
      directory.apply(DirectoryEntry.newBuilder().setSymbol(OTHER_SYMBOL).setPartitions(2).build());
    }

    @Override
    public void send(String address, AppendRequest request) {
      for (PartitionCommands batch : request.getBatchesList()) {
        byte[] bytes = batch.getCommands().toByteArray();
        ticks += bytes.length == 0 ? 1 : 0;
        Formats.parse(CommandBatch.parser(), bytes, Topic.COMMANDS, 0).getCommandsList().stream()
            // A lease goes to every partition, and one copy is enough here.
            .filter(command -> batch.getPartition() == 0 || !command.hasLease())
            .forEach(sent::add);
      }
    }

    @Override
    public void send(ByteString message) {
      responses.add(
          Formats.parse(StreamOrdersResponse.parser(), message.toByteArray(), Topic.EVENTS, 0));
    }

    @Override
    public Directory known() {
      return directory;
    }

    @Override
    public CompletableFuture<Void> refresh() {
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public CompletableFuture<Void> pin(DirectoryEntry entry) {
      return refresh();
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void end(Status status) {
      ended = status;
    }
  }
}

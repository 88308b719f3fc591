package dev.outcry.matcher.partition;

import static dev.outcry.log.v1.View.VIEW_STATUS;
import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.matcher.partition.TestLog.STREAM;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_NOT_PERMITTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Refusal;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Result;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.v1.Outcome;
import java.io.IOException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResendTest {
  private static final StreamKey CLIENT = STREAM.toBuilder().setNonce(2).build();

  private final TestLog log = new TestLog("X", "Y");

  /** Orders whose ids and tags are their numbers. */
  private static Command.Builder run(String symbol, long from, long to) {
    Requests.Builder run = Requests.newBuilder();
    LongStream.rangeClosed(from, to).forEach(id -> run.addRequests(request("ann", buy(id, 1, 10))));
    return Command.newBuilder()
        .setStream(CLIENT)
        .setSymbol(symbol)
        .setNumber(from)
        .setRequests(run);
  }

  private static Command.Builder probe(long birthNs, long number) {
    return Command.newBuilder()
        .setStream(StreamKey.newBuilder().setBirthNs(birthNs))
        .setNumber(number);
  }

  private static Answer.Builder answer(String symbol, long nextNumber) {
    return Answer.newBuilder().setStream(CLIENT).setSymbol(symbol).setNextNumber(nextNumber);
  }

  @Test
  void aRepeatRunsNothingAndIsToldTheNextNumber() {
    log.append(run("X", 1, 2));
    log.append(run("X", 1, 2));

    assertThat(log.reports()).isEmpty();
    assertThat(log.answers()).containsExactly(answer("X", 3).build());
  }

  @Test
  void onlyTheNewEndOfARunRuns() {
    log.append(run("X", 1, 2));
    log.append(run("X", 2, 4));

    Answer answer = log.answers().get(0);
    assertThat(answer.getNextNumber()).isEqualTo(5);
    assertThat(answer.getOutcomesList())
        .extracting(
            Outcome::getSymbol, Outcome::getNumber, Outcome::getTag, Outcome::getRejectReason)
        .containsExactly(
            tuple("X", 3L, 3L, REJECT_REASON_UNSPECIFIED),
            tuple("X", 4L, 4L, REJECT_REASON_UNSPECIFIED));
  }

  @ParameterizedTest
  @ValueSource(longs = {3, Long.MAX_VALUE, Long.MIN_VALUE, -1})
  void anEarlyCommandIsAskedForAgain(long number) {
    log.append(run("X", 1, 1));
    log.append(run("X", 3, 3).setNumber(number));

    assertThat(log.reports()).isEmpty();
    assertThat(log.answers()).containsExactly(answer("X", 2).setGap(true).build());
  }

  @Test
  void eachSymbolAndOwnerHasItsOwnNumbers() {
    log.append(
        run("X", 1, 3),
        run("Y", 1, 1),
        run("X", 4, 4).setStream(CLIENT.toBuilder().setOwner("other")));

    assertThat(log.answers())
        .extracting(Answer::getNextNumber, Answer::getGap)
        .containsExactly(tuple(4L, false), tuple(2L, false), tuple(1L, true));
  }

  @Test
  void marksSurviveARestart() throws IOException {
    log.append(run("X", 1, 2));
    log.restart();
    log.append(run("X", 1, 2));

    assertThat(log.answers()).containsExactly(answer("X", 3).build());
  }

  @Test
  void aRefusalTakesANumberAndIsNeverASuccess() {
    Refusal.Builder refusal = Refusal.newBuilder().setTag(7);
    Answer unnamed = log.send("Z", Command.newBuilder().setRefusal(refusal));
    Answer named =
        log.send(
            "Z", Command.newBuilder().setRefusal(refusal.setReason(REJECT_REASON_NOT_PERMITTED)));

    assertThat(unnamed.getOutcomes(0).getRejectReason()).isEqualTo(REJECT_REASON_INVALID_REQUEST);
    assertThat(named.getOutcomesList())
        .containsExactly(
            Outcome.newBuilder()
                .setSymbol("Z")
                .setTag(7)
                .setNumber(2)
                .setRejectReason(REJECT_REASON_NOT_PERMITTED)
                .build());
  }

  @Test
  void aProbeGetsAnEmptyResult() {
    Answer answer = log.send("", Command.newBuilder());

    assertThat(answer.hasResult()).isTrue();
    assertThat(answer.getResult()).isEqualTo(Result.getDefaultInstance());
    assertThat(answer.getNextNumber()).isEqualTo(2);
  }

  @Test
  void aCommandWithNoStreamRunsUnanswered() {
    log.append(Command.newBuilder().setSymbol("X").setPublish(VIEW_STATUS));

    assertThat(log.statuses()).hasSize(1);
    assertThat(log.answers()).isEmpty();
  }

  @Test
  void eachPartOfALongAnswerCoversOnlyItsOwnOutcomes() {
    log.append(run("X", 1, 4_500));

    assertThat(log.answers())
        .extracting(Answer::getNextNumber, Answer::getOutcomesCount)
        .containsExactly(tuple(2_001L, 2_000), tuple(4_001L, 2_000), tuple(4_501L, 500));
  }

  @Test
  void aStreamBornFarInTheFutureIsRefused() {
    log.append(probe(START + 60 * SECOND, 1), probe(START + 3_600 * SECOND, 1));

    assertThat(log.answers()).extracting(Answer::getForgotten).containsExactly(false, true);
  }

  @Test
  void theLeastRecentlyUsedStreamIsForgottenAndNotTakenForNew() throws IOException {
    TestLog full = new TestLog();
    full.append(
        LongStream.rangeClosed(1, DeduplicationTable.MAX_STREAMS)
            .mapToObj(birth -> probe(birth, 1))
            .toArray(Command.Builder[]::new));
    full.append(probe(1, 2), probe(START, 1));
    full.restart();
    full.append(probe(1, 3), probe(2, 1), probe(3, 2), probe(0, 1));

    assertThat(full.answers())
        .extracting(Answer::getForgotten)
        .containsExactly(false, true, false, true);
  }

  @Test
  void oneKeysManyStreamsCannotCrowdOutAnothers() throws IOException {
    TestLog full = new TestLog();
    full.append(probe(1, 1));
    full.append(
        LongStream.rangeClosed(1, DeduplicationTable.MAX_STREAMS + 1)
            .mapToObj(birth -> greedy(probe(birth + 10, 1)))
            .toArray(Command.Builder[]::new));
    full.restart();
    full.append(probe(1, 2), probe(2, 1), greedy(probe(11, 2)), greedy(probe(2, 1)));

    assertThat(full.answers())
        .extracting(Answer::getForgotten)
        .containsExactly(false, false, true, true);
  }

  private static Command.Builder greedy(Command.Builder command) {
    return command.setStream(command.getStream().toBuilder().setOwner("greedy"));
  }
}

package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.gtd;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Allotment;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.Place;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.TimeInForce;
import java.io.IOException;
import java.lang.ref.Reference;
import java.util.UUID;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a partition holds on the heap at its bounds. Eight must fit well within 512 MB. */
class FootprintTest {
  private final TestLog log = new TestLog("X");

  @Test
  void anEmptyInstrumentTakesAtMostSixteenKilobytes() {
    assertThat(growth(10_000, i -> log.list(instrument("S" + i))) / 10_000).isLessThan(16_000);
  }

  @Test
  void theMarksOfManyStreamsTakeAtMostEightMegabytes() {
    assertThat(growth(DeduplicationTable.MAX_ENTRIES, i -> probe(i, "SYMBOL")))
        .isLessThan(8_000_000);
  }

  @Test
  void theMarksOfManySymbolsTakeAtMostEightMegabytes() {
    assertThat(growth(DeduplicationTable.MAX_ENTRIES, i -> probe(i / 10_000, "S" + i % 10_000)))
        .isLessThan(8_000_000);
  }

  @Test
  void theIdempotencyKeysTakeAtMostEighteenMegabytes() {
    assertThat(growth(UnaryCallExecutor.MAX_KEYS, this::callWithKey)).isLessThan(18_000_000);
  }

  /** Each shape has the worst of one cost: a level, a branch, a lease and stop, an account. */
  @ParameterizedTest
  @ValueSource(strings = {"plain", "levels", "branches", "extras", "accounts"})
  void theBudgetCountsWhatOrdersTakeAndLittleMore(String shape) throws IOException {
    place(shape, 0);
    long heap = growth(40, batch -> place(shape, batch + 1)) + log.save().length;

    long counted = memory(MemoryCommand.newBuilder()).getUsedBytes();
    assertThat(heap).isBetween(counted * 2 / 5, counted);
  }

  @Test
  void poolsAreFreedWhenTheirAllowanceIsTakenAway() {
    long bytes =
        growth(
            1,
            once -> {
              IntStream.range(0, 40)
                  .forEach(batch -> place(batch % 2 == 0 ? "extras" : "branches", batch));
              log.submit("X", request("bob", buy(1, 1, 5)));
              log.append(
                  Command.newBuilder()
                      .setCancelAll(CancelAllRequest.newBuilder().setAccount("ann")));
              Allotment.Builder terms = Allotment.newBuilder().setRound(1).setTotalBytes(1 << 30);
              memory(MemoryCommand.newBuilder().setLower(terms.setBytes(100_000)));
            });

    assertThat(bytes).isLessThan(1_500_000);
  }

  private void place(String shape, int batch) {
    log.list(instrument("X").setMaxPrice(Long.MAX_VALUE));
    Requests.Builder run = Requests.newBuilder().setLeaseMs(shape.equals("extras") ? 60_000 : 0);
    for (int id = 1_000 * batch; id < 1_000 * (batch + 1); id++) {
      Place.Builder order = buy(id, 10, 10);
      String account = "ann";
      switch (shape) {
        case "levels" -> order.setPrice(10 + id);
        // Reading the id's base-three digits in base 64 gives each branch few children.
        case "branches" ->
            order.setPrice(
                64 + Long.parseLong(Integer.toString(id, 3).replaceAll("(.)", "0$1"), 8));
        case "extras" ->
            gtd(order, TestLog.START + 100 * TestLog.SECOND).setStopPrice(20).setDisplay(1);
        case "accounts" -> account = "\u4e00".repeat(58) + id;
        default -> {}
      }
      run.addRequests(request(account, order));
    }
    log.send("X", Command.newBuilder().setRequests(run));
    assertThat(log.answers())
        .flatMap(Answer::getOutcomesList)
        .allMatch(outcome -> outcome.getRejectReasonValue() == 0);
    log.append();
  }

  private MemoryUse memory(MemoryCommand.Builder command) {
    return log.ask("", Command.newBuilder().setMemory(command)).getMemory().getAfter();
  }

  private void probe(int stream, String symbol) {
    var key = StreamKey.newBuilder().setBirthNs(stream).setOwner("desk");
    log.append(Command.newBuilder().setStream(key).setSymbol(symbol).setNumber(1));
  }

  private void callWithKey(int i) {
    var order = buy(i, 10, 10_000).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC);
    var submit =
        SubmitRequest.newBuilder()
            .setIdempotencyKey(new UUID(i, i).toString())
            .setRequest(request("alice", order));
    log.append(Command.newBuilder().setSymbol("X").setCall(Call.newBuilder().setSubmit(submit)));
  }

  private long growth(int times, IntConsumer action) {
    long before = liveBytes();
    IntStream.range(0, times).forEach(action);
    long bytes = liveBytes() - before;
    Reference.reachabilityFence(log);
    return bytes;
  }

  private static long liveBytes() {
    // The serial collector leaves some dead space in place until every fourth full collection.
    return LongStream.range(0, 4)
        .map(
            i -> {
              System.gc();
              return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
            })
        .min()
        .orElseThrow();
  }
}

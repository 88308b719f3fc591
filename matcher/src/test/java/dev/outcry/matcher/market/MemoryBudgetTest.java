package dev.outcry.matcher.market;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.v1.RejectReason.REJECT_REASON_MEMORY_FULL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Allotment;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Amend;
import dev.outcry.v1.CancelAllRequest;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.TimeInForce;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private static final RejectReason ACCEPTED = RejectReason.REJECT_REASON_UNSPECIFIED;
  private static final long ALLOWANCE = 1_000_000;

  private TestLog log = new TestLog("X", "Y");

  @Test
  void aFullPartitionRefusesOrdersThatCouldRestInAnyMarket() throws IOException {
    assertThat(fill()).isBetween(3_000L, 4_000L);
    log.restart();

    assertThat(run("X", request("ann", buy(-1, 5, 10)))).isEqualTo(REJECT_REASON_MEMORY_FULL);
    assertThat(run("Y", request("bob", buy(-1, 5, 10)))).isEqualTo(REJECT_REASON_MEMORY_FULL);
    assertThat(
            run(
                "X",
                request(
                    "ann",
                    sell(-1, 5, 10).setStopPrice(9).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC))))
        .isEqualTo(REJECT_REASON_MEMORY_FULL);
  }

  @Test
  void aCancelMakesRoomForOneOrder() {
    fill();

    assertThat(
            log.submit(
                "X",
                cancel("ann", 0),
                request("ann", buy(-1, 5, 10)),
                request("ann", buy(-2, 5, 10))))
        .extracting(Outcome::getRejectReason)
        .containsExactly(ACCEPTED, ACCEPTED, REJECT_REASON_MEMORY_FULL);
  }

  @Test
  void aFullPartitionStillTradesAndChangesOrders() {
    fill();
    Request.Builder change = Request.newBuilder().setAccount("ann");

    assertThat(
            log.submit(
                "X",
                change.setReduce(Reduce.newBuilder().setOrderId(1).setQuantity(1)).build(),
                change.setAmend(Amend.newBuilder().setOrderId(2).setPrice(9)).build(),
                change.setReplace(Replace.newBuilder().setOrderId(3).setPrice(8)).build(),
                request("bob", sell(1, 1, 10).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC)),
                request("bob", sell(2, 1, 10))))
        .extracting(Outcome::getRejectReason)
        .containsOnly(ACCEPTED);
  }

  @Test
  void newLevelsAndNewAccountsEndAtTheMargin() {
    fill();
    var taker = sell(1, 1, 99).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC);
    List<Request> moves =
        LongStream.range(0, 500)
            .mapToObj(
                id ->
                    Request.newBuilder()
                        .setAccount("ann")
                        .setAmend(Amend.newBuilder().setOrderId(id).setPrice(100 + id))
                        .build())
            .toList();

    assertThat(log.submit("X", moves))
        .extracting(Outcome::getRejectReason)
        .startsWith(ACCEPTED)
        .endsWith(REJECT_REASON_MEMORY_FULL);
    assertThat(run("X", request("bob", taker))).isEqualTo(REJECT_REASON_MEMORY_FULL);
    assertThat(send(MemoryCommand.newBuilder()).getUsedBytes()).isLessThan(ALLOWANCE * 107 / 100);
  }

  @Test
  void onlyTheLatestRoundMayRaiseTheAllowance() {
    send(MemoryCommand.newBuilder().setLower(allotment(1, 500)));
    send(MemoryCommand.newBuilder().setLower(allotment(3, 900)));
    send(MemoryCommand.newBuilder().setLower(allotment(2, 100)));

    assertThat(send(MemoryCommand.newBuilder().setRaise(allotment(1, 800))).getAllowanceBytes())
        .isEqualTo(500);
    assertThat(send(MemoryCommand.newBuilder().setRaise(allotment(3, 700))).getAllowanceBytes())
        .isEqualTo(1_200);
  }

  @Test
  void cancelledOrdersStayReservedUntilALaterSnapshotIsStored() {
    fill();
    log.ask("", Command.newBuilder().setCancelAll(CancelAllRequest.newBuilder().setAccount("ann")));

    long point = send(MemoryCommand.newBuilder().setTakeSnapshot(true)).getAwaitedSnapshot();
    assertThat(log.isSnapshotPoint()).isTrue();
    assertThat(send(MemoryCommand.newBuilder().setStoredSnapshot(point - 1)).getReservedBytes())
        .isGreaterThan(ALLOWANCE * 3 / 4);
    assertThat(send(MemoryCommand.newBuilder().setStoredSnapshot(point)).getReservedBytes())
        .isLessThan(ALLOWANCE / 20);
  }

  @Test
  void rulesOneHaveNoBudget() {
    log = new TestLog(1, "X");

    assertThat(fill()).isEqualTo(5_000);
    assertThat(log.events()).noneMatch(event -> event.header().hasMemory());
  }

  /** Sets the allowance, places more orders than fit, and returns how many were accepted. */
  private long fill() {
    send(MemoryCommand.newBuilder().setLower(allotment(1, ALLOWANCE)));
    return log
        .submit(
            "X", LongStream.range(0, 5_000).mapToObj(id -> request("ann", buy(id, 5, 10))).toList())
        .stream()
        .filter(outcome -> outcome.getRejectReason() == ACCEPTED)
        .count();
  }

  private static Allotment.Builder allotment(long round, long bytes) {
    return Allotment.newBuilder().setRound(round).setTotalBytes(ALLOWANCE).setBytes(bytes);
  }

  private MemoryUse send(MemoryCommand.Builder command) {
    return log.ask("", Command.newBuilder().setMemory(command)).getMemory().getAfter();
  }

  private RejectReason run(String symbol, Request request) {
    return log.submit(symbol, request).get(0).getRejectReason();
  }
}

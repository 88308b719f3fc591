package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.day;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.Rules;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SnapshotTest {
  private final TestLog log = new TestLog("X");

  private void setInterval(long interval) {
    log.append(
        Command.newBuilder()
            .setRules(Rules.newBuilder().setVersion(1).setSnapshotInterval(interval)));
  }

  /** Sends hundreds of requests that change nothing until a point comes, and returns how many. */
  private int requestsToNextPoint() {
    int requests = 0;
    do {
      log.submit("X", Collections.nCopies(100, cancel("ann", -1)));
      requests += 100;
    } while (!log.isSnapshotPoint() && requests < 1_000_000);
    return requests;
  }

  @Test
  void pointsComeAtTheLoggedInterval() {
    setInterval(5_000);

    assertThat(requestsToNextPoint()).isBetween(4_500, 5_000);
    assertThat(requestsToNextPoint()).isBetween(4_500, 5_000);
  }

  @Test
  void aLargeStateIsSavedLessOften() {
    setInterval(100);
    log.submit(
        "X", LongStream.range(0, 5_000).mapToObj(id -> request("ann", buy(id, 1, 10))).toList());
    requestsToNextPoint();

    assertThat(requestsToNextPoint()).isBetween(18_000, 21_000);
  }

  @Test
  void aQuietLogHasPointsToo() {
    setInterval(5_000);
    int ticks = 0;
    while (!log.isSnapshotPoint() && ticks < 1_000) {
      log.tick(START + ++ticks * 10 * SECOND);
    }

    assertThat(ticks).isLessThan(100);
  }

  @Test
  void aSnapshotKeepsBooksAndLeasesThatAreEmptiedBeforeTheirTurn() throws IOException {
    log.list(instrument("Y"));
    for (String symbol : List.of("X", "Y")) {
      Requests.Builder run = Requests.newBuilder().setLeaseMs(2_000);
      LongStream.range(0, 5_000)
          .forEach(id -> run.addRequests(request("a" + id % 7, buy(id * -977, 1, 1 + id % 50))));
      log.send(symbol, Command.newBuilder().setRequests(run));
    }
    byte[] expected = log.save();
    SnapshotTask task = log.beginSave();
    assertThat(task.step()).isFalse();

    log.tick(START + 3 * SECOND);

    assertThat(log.ended()).hasSize(10_000);
    assertThat(task.finish().toByteArray()).isEqualTo(expected);
  }

  @Test
  void anyDamageOrCutIsAnIoException() throws IOException {
    log.trade("X", 5, 10);
    log.submit("X", request("ann", buy(1, 5, 10)));
    byte[] whole = log.save();

    for (int i = 0; i < whole.length; i++) {
      byte[] flipped = whole.clone();
      flipped[i] ^= 0x40;
      for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, i))) {
        assertThatThrownBy(
                () -> Partition.restore(new ByteArrayInputStream(damaged), (header, batch) -> {}))
            .isInstanceOf(IOException.class)
            .hasMessageContaining("snapshot");
      }
    }
  }

  @Test
  void tenThousandInstrumentsTradeOnOneStreamAcrossARestart() throws IOException {
    List<String> symbols = IntStream.range(0, 10_000).mapToObj(i -> "S" + i).toList();
    symbols.forEach(symbol -> log.list(instrument(symbol)));
    symbols.forEach(symbol -> log.submit(symbol, request("ann", day(buy(1, 5, 10)))));
    log.restart();

    assertThat(log.submit("S0", cancel("ann", 1)).get(0).getRejectReason())
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    log.tick(START + 86_400 * SECOND);
    assertThat(log.ended()).hasSize(9_999);
  }
}

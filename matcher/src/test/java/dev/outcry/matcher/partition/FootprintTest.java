package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.TimeInForce;
import java.lang.ref.Reference;
import java.util.UUID;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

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

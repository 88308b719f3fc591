package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.history.read.HistoryReader;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.ListFillsRequest;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** What a list holds while recording goes on, and when a call is refused. */
class PagingTest extends OnEachDatabase {
  @Test
  void pagesHoldWhatExistedAtTheFirstWhateverArrivesBetweenThem() {
    log.fund();
    log.trade("B", 1, 100);
    for (int i = 2; i <= 5; i++) {
      log.at(ScriptedLog.START.plusSeconds(10L * i));
      log.trade("A", i, 100);
    }
    log.record();
    var forward = log.fills("ann", pagesOf(2));
    var back = log.fills("ann", pagesOf(2).setNewestFirst(true));
    // The clock of B's partition is behind, so these sort among the fills of A.
    for (int second : new int[] {1, 35, 60}) {
      log.at(ScriptedLog.START.plusSeconds(second));
      log.trade("B", 100 + second, 100);
    }
    log.record();

    assertThat(quantities(pagesOf(1).setPageToken(forward.getNextPageToken())))
        .containsExactly(3L, 4L, 5L);
    assertThat(quantities(pagesOf(1).setNewestFirst(true).setPageToken(back.getNextPageToken())))
        .containsExactly(3L, 2L, 1L);
    assertThat(quantities(pagesOf(3))).containsExactly(1L, 101L, 2L, 3L, 135L, 4L, 5L, 160L);
    long startNs = ScriptedLog.nanos(ScriptedLog.START);
    assertThat(
            quantities(
                pagesOf(1).setFromNs(startNs + 30_000_000_000L).setToNs(startNs + 40_000_000_000L)))
        .containsExactly(3L, 135L);

    for (String token : List.of("!", "AAAA", forward.getNextPageToken())) {
      assertFails(
          Status.Code.INVALID_ARGUMENT,
          "page_token",
          () -> log.fills("bob", pagesOf(1).setPageToken(token)));
    }
    assertFails(
        Status.Code.INVALID_ARGUMENT,
        "ends before it starts",
        () -> log.fills("ann", pagesOf(1).setFromNs(2).setToNs(1)));
  }

  @Test
  void aCallWaitsForTheRecorderOrSaysThatItIsBehind() {
    log.trade("PLAIN", 1, 100);
    log.at(ScriptedLog.START.plusSeconds(1));
    log.trade("PLAIN", 2, 100);
    log.record();
    log.trade("PLAIN", 3, 100);
    var request = ListFillsRequest.newBuilder().setAccount("ann");
    var hasty = new HistoryReader.Scope(List.of(0, 1), Duration.ofMillis(50));
    var refused = log.reader.fills(request.build(), hasty);
    var partial =
        log.reader.fills(request.clone().setQuery(pagesOf(9).setAllowBehind(true)).build(), hasty);

    var past =
        request.clone().setQuery(pagesOf(9).setToNs(ScriptedLog.nanos(ScriptedLog.START) + 1));
    assertThat(log.reader.fills(past.build(), ScriptedLog.in(0)).join().getFillsCount()).isOne();
    assertThat(
            log.reader.fills(request.build(), ScriptedLog.in(1)).join().getCoverage().getBehind())
        .isFalse();
    assertFails(
        Status.Code.UNAVAILABLE, "history is behind: partition 0 is recorded up to", refused::join);
    assertThat(partial.join().getFillsCount()).isEqualTo(2);
    assertThat(partial.join().getCoverage().getBehind()).isTrue();

    var waiting = log.reader.fills(request.build(), ScriptedLog.BOTH);
    log.record();
    assertThat(waiting.join().getFillsCount()).isEqualTo(3);
  }

  @Test
  void aSlowAnswerFromKafkaStillCounts() {
    log.trade("PLAIN", 1, 100);
    log.record();
    log.kafkaAnswers = new CompletableFuture<>().completeOnTimeout(0, 400, TimeUnit.MILLISECONDS);
    assertThat(quantities(pagesOf(9))).containsExactly(1L);
  }

  private List<Long> quantities(HistoryQuery.Builder query) {
    return log.allFills("ann", query).stream().map(fill -> fill.getFill().getQuantity()).toList();
  }
}

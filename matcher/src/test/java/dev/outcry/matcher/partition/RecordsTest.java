package dev.outcry.matcher.partition;

import static dev.outcry.log.v1.View.VIEW_STATUS;
import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.day;
import static dev.outcry.matcher.partition.Orders.gtd;
import static dev.outcry.matcher.partition.Orders.instrument;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.v1.EndReason.END_REASON_EXPIRED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.FormatMark;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.PageQuery;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.Stamp;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecordsTest {
  private static final int MAX_RECORD_BYTES = 256 * 1024;

  private final TestLog log = new TestLog("X");

  @Test
  void aClaimIsAnnouncedInAnEmptyRecord() {
    EventHeader.Builder header = EventHeader.newBuilder().setFormat(Formats.VERSION).setNumber(3);
    header.getEpochBuilder().setNumber(3).setAddress("sequencer:1");
    long before = log.cursor().getTimeline();
    header.setMemory(log.events().get(0).header().getMemory());

    log.claim();

    header.setTimeline(log.cursor().getTimeline());
    header.setSeal(EventFollower.seal(before, 3, new byte[0]));
    assertThat(log.events())
        .containsExactly(new TestLog.Event(header.build(), EventBatch.getDefaultInstance()));
    assertThat(header.getTimeline()).isNotZero();
  }

  @Test
  void aStaleSequencersBatchDoesNothing() {
    log.claim();
    Command.Builder publish = Command.newBuilder().setSymbol("X").setPublish(VIEW_STATUS);

    log.apply(
        LogHeader.newBuilder().setStamp(Stamp.newBuilder().setEpoch(0).setSequence(2)),
        CommandBatch.newBuilder().addCommands(publish).build().toByteArray());

    assertThat(log.events()).isEmpty();
  }

  @Test
  void anUnreadableBatchOnlyMovesTheClock() {
    log.submit("X", request("ann", gtd(buy(1, 5, 10), START + SECOND)));

    log.append(START + SECOND, new byte[] {-1, -1, -1});

    assertThat(log.ended()).extracting(Order::getEndReason).containsExactly(END_REASON_EXPIRED);
  }

  @Test
  void theEndOfTimeOverflowsNothing() {
    log.trade("X", 1, 10);
    log.tick(Long.MAX_VALUE);
    log.submit("X", request("ann", day(buy(1, 5, 10))));

    assertThat(log.wakeAtNs()).isGreaterThan(log.reports().get(0).getTimeNs());
  }

  @Test
  void aNewerFormatStopsThePartition() {
    var newer = FormatMark.newBuilder().setFormat(99).setWriter(ByteString.copyFromUtf8("outcry"));

    assertThatThrownBy(() -> log.apply(newer.build().toByteArray(), null))
        .isInstanceOf(JournalException.class)
        .hasMessageContaining("format 99");
  }

  @Test
  void unknownRulesStopThePartitionForGood() {
    Command.Builder rules =
        Command.newBuilder().setRules(Rules.newBuilder().setVersion(Formats.RULES_VERSION + 1));

    assertThatThrownBy(() -> log.append(rules))
        .isInstanceOf(JournalException.class)
        .hasMessageContaining("rules version " + (Formats.RULES_VERSION + 1));
    assertThatThrownBy(() -> log.tick(START)).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(log::save).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aHundredThousandFillsStreamOutInBoundedRecords() {
    int orders = 100_000;
    PublicCopy copy = new PublicCopy("X");
    copy.read(log);
    log.submit(
        "X",
        LongStream.rangeClosed(1, orders).mapToObj(i -> request("bob", sell(i, 1, i))).toList());
    copy.read(log);
    assertBounded();

    log.submit("X", request("ann", buy(1, orders, orders)));

    copy.read(log);
    copy.assertShows(List.of());
    assertBounded();
    assertThat(log.markets().stream().mapToInt(MarketEvents::getTradesCount).sum())
        .isEqualTo(orders);
    for (TestLog.Event event : log.events()) {
      assertThat(event.batch().getReportsList().stream().filter(Report::hasFill).count()).isEven();
    }
    assertThat(log.events().get(log.events().size() - 1).batch().getAnswersList()).hasSize(1);
  }

  @Test
  void theLongestNamesStillFitARecord() {
    String account = "語".repeat(64);
    String symbol = "S".repeat(32);
    log.list(instrument(symbol));
    long far = 1_000_000_000;
    log.submit(
        symbol,
        LongStream.rangeClosed(1, 3_000)
            .mapToObj(i -> request(account, gtd(buy(-i, far, far), Long.MAX_VALUE)))
            .toList());
    assertBounded();

    log.ask(symbol, Command.newBuilder().setRestingOrders(PageQuery.getDefaultInstance()));
    assertBounded();
    assertThat(log.resting(symbol)).hasSize(3_000);

    log.submit("語".repeat(256), Collections.nCopies(3_000, cancel(account, 1)));
    assertBounded();
  }

  private void assertBounded() {
    assertThat(log.events())
        .isNotEmpty()
        .allMatch(event -> event.batch().getSerializedSize() < MAX_RECORD_BYTES);
  }
}

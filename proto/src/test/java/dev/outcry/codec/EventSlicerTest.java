package dev.outcry.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.StreamOrdersResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EventSlicerTest {
  private static final Answer BARE = Answer.newBuilder().setSymbol("X").setNextNumber(4).build();
  private static final List<Outcome> OUTCOMES =
      List.of(
          Outcome.newBuilder().setSymbol("X").setTag(-1).setNumber(1).setSequence(4).build(),
          Outcome.newBuilder().setRejectReason(RejectReason.REJECT_REASON_BOOK_FULL).build(),
          Outcome.getDefaultInstance());
  private static final List<Report> REPORTS =
      Stream.of("ann", "ann", "anna", "zoë", "", "ann").map(EventSlicerTest::report).toList();
  private static final EventBatch BATCH =
      EventBatch.newBuilder()
          .addMarkets(MarketEvents.newBuilder().setSymbol("X"))
          .addAllReports(REPORTS)
          .addAnswers(BARE.toBuilder().addAllOutcomes(OUTCOMES))
          .addAnswers(BARE)
          .build();

  @Test
  void reportsComeInRunsOfOneAccountAndAreFieldsOfAResponse() throws IOException {
    var sliced = new EventSlicer(BATCH.toByteArray());
    assertThat(sliced.reports)
        .extracting(Reports::account, Reports::count)
        .containsExactly(
            tuple("ann", 2), tuple("anna", 1), tuple("zoë", 1), tuple("", 1), tuple("ann", 1));
    ByteString all = ByteString.copyFrom(sliced.reports.stream().map(Reports::encoded).toList());
    assertThat(StreamOrdersResponse.parseFrom(all).getReportsList()).isEqualTo(REPORTS);
    assertThat(sliced.markets).isEqualTo(BATCH.getMarketsList());
  }

  @Test
  void outcomesAreTakenOutOfTheirAnswerAndCounted() throws IOException {
    var sliced = new EventSlicer(BATCH.toByteArray());
    assertThat(sliced.replies)
        .extracting(Reply::answer, Reply::count, Reply::rejections)
        .containsExactly(
            tuple(BARE, 3, List.of(RejectReason.REJECT_REASON_BOOK_FULL)),
            tuple(BARE, 0, List.of()));
    assertThat(StreamOrdersResponse.parseFrom(sliced.replies.get(0).outcomes()))
        .isEqualTo(StreamOrdersResponse.newBuilder().addAllOutcomes(OUTCOMES).build());
  }

  @Test
  void aRecordThatIsCutShortIsRefused() {
    byte[] cut = Arrays.copyOf(BATCH.toByteArray(), 12);
    assertThatIOException().isThrownBy(() -> new EventSlicer(cut));
  }

  private static Report report(String account) {
    return Report.newBuilder()
        .setType(ReportType.REPORT_TYPE_ACCEPTED)
        .setOrder(Order.newBuilder().setSymbol("X").setAccount(account).setOrderId(9))
        .setTimeNs(1)
        .build();
  }
}

package dev.outcry.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields are filled in from the schema, so a new one fails here until its encoder writes it. */
class EventBatchEncoderTest {
  private final EventBatchEncoder batch = new EventBatchEncoder();

  @ParameterizedTest
  @ValueSource(longs = {0, 1, -1, 300, Long.MAX_VALUE, Long.MIN_VALUE})
  void reportsAreTheBytesThatProtobufWrites(long value) {
    // Only answers to queries say how much of an order is shown.
    Order.Builder order = filled(Order.newBuilder(), value).clearShown();
    Fill.Builder fill = filled(Fill.newBuilder(), value);
    Report.Builder report = filled(Report.newBuilder(), value);
    byte[] symbol = order.getSymbol().getBytes(UTF_8);
    byte[] account = order.getAccount().getBytes(UTF_8);
    var reports = new ReportEncoder();
    var expected = EventBatch.newBuilder();

    reports.add(report.getType(), symbol, account, order, fill, value, value);
    expected.addReports(report.setOrder(order).setFill(fill));
    order.clearPrice().clearStopPrice().clearExpireAtNs();
    reports.add(report.getType(), symbol, account, order, null, value, value);
    expected.addReports(report.setOrder(order).clearFill());
    batch.add(reports);

    assertThat(batch.take()).isEqualTo(expected.build().toByteArray());
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, -1, 300, Long.MAX_VALUE, Long.MIN_VALUE})
  void outcomesAreTheBytesThatProtobufWritesAndFollowMarketEvents(long value) {
    Outcome.Builder outcome = filled(Outcome.newBuilder(), value);
    Answer bare = filled(Answer.newBuilder(), value).build();
    MarketEvents market = MarketEvents.newBuilder().setSymbol("X").build();
    var outcomes = new OutcomeEncoder().start(outcome.getSymbol(), value);
    Answer.Builder answer = bare.toBuilder();

    for (int i = 0; i < 2; i++) {
      outcomes.add(value, outcome.getRejectReason(), value, outcome.getCancelled());
      answer.addOutcomes(outcome.setNumber(value + i));
    }
    batch.add(bare, outcomes);
    batch.add(market);

    assertThat(batch.take())
        .isEqualTo(
            EventBatch.newBuilder().addMarkets(market).addAnswers(answer).build().toByteArray());
    assertThat(batch.take()).isEmpty();
  }

  /** Sets every field but the nested messages, to its zero if the value is 0. */
  private static <B extends Message.Builder> B filled(B builder, long value) {
    for (FieldDescriptor field : builder.getDescriptorForType().getFields()) {
      switch (field.getJavaType()) {
        case LONG -> builder.setField(field, value);
        case INT -> builder.setField(field, (int) value & Integer.MAX_VALUE);
        case BOOLEAN -> builder.setField(field, value != 0);
        case STRING -> builder.setField(field, value == 0 ? "" : field.getName() + "é".repeat(70));
        case ENUM ->
            builder.setField(
                field,
                field.getEnumType().findValueByNumber(value == 0 ? 0 : 1 + field.getNumber() % 2));
        default -> assertThat(field.getJavaType()).isEqualTo(FieldDescriptor.JavaType.MESSAGE);
      }
    }
    return builder;
  }
}

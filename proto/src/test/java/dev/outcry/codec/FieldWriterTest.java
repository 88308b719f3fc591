package dev.outcry.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldWriterTest {
  /** The lengths lie around those at which a nested message's own length takes another byte. */
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1, 1",
    "-1, 100",
    "0, 121",
    "0, 122",
    "0, 123",
    "128, 16370",
    "9223372036854775807, 16400",
    "-9223372036854775808, 3000000"
  })
  void writesWhatProtobufWould(long value, int length) {
    String text = "x".repeat(length);
    var out = new FieldWriter(0);
    int start = out.begin(Report.ORDER_FIELD_NUMBER);
    out.text(Order.SYMBOL_FIELD_NUMBER, text.getBytes(UTF_8))
        .optionalSigned(Order.PRICE_FIELD_NUMBER, value)
        .number(Order.QUANTITY_FIELD_NUMBER, value)
        .optional(Order.EXPIRE_AT_NS_FIELD_NUMBER, value)
        .end(start)
        .fieldsOf(Report.newBuilder().setTimeNs(value).build());

    Order.Builder order =
        Order.newBuilder().setSymbol(text).setPrice(value).setQuantity(value).setExpireAtNs(value);
    assertThat(out.toByteString())
        .isEqualTo(Report.newBuilder().setOrder(order).setTimeNs(value).build().toByteString());
  }
}

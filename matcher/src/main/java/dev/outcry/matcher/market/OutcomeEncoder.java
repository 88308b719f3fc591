package dev.outcry.matcher.market;

import dev.outcry.log.v1.Answer;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.FieldWriter;
import java.nio.charset.StandardCharsets;

/** The outcomes of consecutive requests in one symbol, encoded as fields of an {@link Answer}. */
public final class OutcomeEncoder {
  private final FieldWriter encoded = new FieldWriter();
  private byte[] symbol = {};
  private long firstNumber;
  private int count;

  /** Starts afresh, at the request with this number. */
  public OutcomeEncoder start(String inSymbol, long number) {
    symbol = inSymbol.getBytes(StandardCharsets.UTF_8);
    firstNumber = number;
    count = 0;
    encoded.clear();
    return this;
  }

  public void add(long tag, RejectReason reason, long sequence, int cancelled) {
    int start = encoded.begin(Answer.OUTCOMES_FIELD_NUMBER);
    encoded
        .text(Outcome.SYMBOL_FIELD_NUMBER, symbol)
        .number(Outcome.TAG_FIELD_NUMBER, tag)
        .number(Outcome.NUMBER_FIELD_NUMBER, firstNumber + count++)
        .number(Outcome.REJECT_REASON_FIELD_NUMBER, reason.getNumber())
        .number(Outcome.SEQUENCE_FIELD_NUMBER, sequence)
        .number(Outcome.CANCELLED_FIELD_NUMBER, cancelled)
        .end(start);
  }

  public int count() {
    return count;
  }

  public FieldWriter encoded() {
    return encoded;
  }
}

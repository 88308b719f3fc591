package dev.outcry.codec;

import dev.outcry.log.v1.Answer;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Shortfall;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Encodes the outcomes of consecutive requests in one symbol, as part of an {@link Answer}. */
public final class OutcomeEncoder {
  final FieldWriter out = new FieldWriter(0);
  private String symbol = "";
  private byte[] symbolUtf8 = {};
  private long firstNumber;
  private int count;

  /** Discards earlier outcomes. The next one is for the request with this number. */
  public OutcomeEncoder start(String inSymbol, long number) {
    if (!inSymbol.equals(symbol)) {
      symbol = inSymbol;
      symbolUtf8 = inSymbol.getBytes(StandardCharsets.UTF_8);
    }
    firstNumber = number;
    count = 0;
    out.clear();
    return this;
  }

  public void add(long tag, RejectReason reason, long sequence, int cancelled) {
    add(tag, reason, sequence, cancelled, null);
  }

  public void add(
      long tag, RejectReason reason, long sequence, int cancelled, @Nullable Shortfall shortfall) {
    int start = out.begin(Answer.OUTCOMES_FIELD_NUMBER);
    out.text(Outcome.SYMBOL_FIELD_NUMBER, symbolUtf8)
        .number(Outcome.TAG_FIELD_NUMBER, tag)
        .number(Outcome.NUMBER_FIELD_NUMBER, firstNumber + count++)
        .number(Outcome.REJECT_REASON_FIELD_NUMBER, reason.getNumber())
        .number(Outcome.SEQUENCE_FIELD_NUMBER, sequence)
        .number(Outcome.CANCELLED_FIELD_NUMBER, cancelled);
    if (shortfall != null) {
      int nested = out.begin(Outcome.SHORTFALL_FIELD_NUMBER);
      out.fieldsOf(shortfall).end(nested);
    }
    out.end(start);
  }

  public int count() {
    return count;
  }

  public int size() {
    return out.size();
  }
}

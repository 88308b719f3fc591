package dev.outcry.codec;

import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.MarketEvents;

/** Joins events, which may come in any order, into an {@link EventBatch} in field order. */
public final class EventBatchEncoder {
  private final FieldWriter markets = new FieldWriter(0);
  private final FieldWriter reports = new FieldWriter(0);
  private final FieldWriter answers = new FieldWriter(0);

  public void add(MarketEvents events) {
    int start = markets.begin(EventBatch.MARKETS_FIELD_NUMBER);
    markets.fieldsOf(events).end(start);
  }

  public void add(ReportEncoder more) {
    reports.append(more.out);
  }

  /** Adds an answer, which must hold no outcomes itself, together with these outcomes. */
  public void add(Answer answer, OutcomeEncoder outcomes) {
    int start = answers.begin(EventBatch.ANSWERS_FIELD_NUMBER);
    answers.append(outcomes.out).fieldsOf(answer).end(start);
  }

  public int size() {
    return markets.size() + reports.size() + answers.size();
  }

  /** Returns the encoded batch, and starts an empty one. */
  public byte[] take() {
    byte[] batch = new byte[size()];
    answers.drainTo(batch, reports.drainTo(batch, markets.drainTo(batch, 0)));
    return batch;
  }
}

package dev.outcry.matcher.partition;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.log.v1.EventBatch;

/** An {@link EventBatch} as it goes to Kafka, and how many outcomes and trades it holds. */
@SuppressWarnings("ArrayRecordComponent")
public record EncodedBatch(byte[] bytes, int outcomes, int trades) {
  public EventBatch decode() {
    try {
      return EventBatch.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("events were encoded wrongly", e);
    }
  }
}

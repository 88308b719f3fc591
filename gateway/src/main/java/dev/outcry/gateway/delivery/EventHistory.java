package dev.outcry.gateway.delivery;

import dev.outcry.v1.Cursor;
import io.grpc.Status;
import java.util.List;
import java.util.function.Consumer;

/** Reads past events for clients that are behind. It answers on the gateway's thread. */
@FunctionalInterface
public interface EventHistory {
  /**
   * What a read has found. It may be nothing, and is then worth repeating.
   *
   * @param offset where in the topic to look for the event after these, or else 0
   * @param status an error if the events can never be read
   */
  record Page(List<EventRecord> records, long offset, Status status) {
    public static Page of(List<EventRecord> records) {
      return new Page(records, 0, Status.OK);
    }
  }

  /**
   * Reads some of the events from a cursor on, and before the number {@code until}.
   *
   * @return an action that withdraws the read, if it has not begun
   */
  Runnable read(Cursor from, long until, Consumer<Page> done);
}

package dev.outcry.gateway.delivery;

import dev.outcry.v1.Cursor;
import io.grpc.Status;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Reads past events for clients that are behind. It answers on the gateway's thread. */
@FunctionalInterface
public interface EventHistory {
  /**
   * What a read has found. It may be nothing, and is then worth repeating.
   *
   * @param offset if it found nothing, where in the topic to look next
   * @param status an error if the events can never be read
   */
  record Page(List<EventRecord> records, OptionalLong offset, Status status) {
    public static Page of(List<EventRecord> records) {
      return new Page(records, OptionalLong.empty(), Status.OK);
    }

    public static Page lookFrom(long offset) {
      return new Page(List.of(), OptionalLong.of(offset), Status.OK);
    }

    public static Page failed(Status why) {
      return new Page(List.of(), OptionalLong.empty(), why);
    }
  }

  /**
   * Reads some of the events from a cursor on, and before the number {@code until}.
   *
   * @return an action that withdraws the read, if it has not begun
   */
  Runnable read(Cursor from, long until, Consumer<Page> done);
}

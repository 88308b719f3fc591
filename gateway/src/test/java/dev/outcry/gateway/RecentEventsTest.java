package dev.outcry.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentEventsTest {
  private static final long FROM_KAFKA = -1;

  private final RecentEvents recent =
      new RecentEvents(
          List.of(
              EventPosition.newBuilder().setOffset(5).build(), EventPosition.getDefaultInstance()),
          (partition, from, to, done) -> {
            done.accept(List.of(record(partition, FROM_KAFKA, 0)));
            return () -> {};
          },
          Runnable::run,
          1 << 20);

  @Test
  void servesARangeOnlyIfItHasAllOfIt() {
    List.of(record(0, 5, 10), record(1, 0, 10), record(0, 7, 10), record(0, 8, 10))
        .forEach(recent::add);
    assertThat(read(5, 8)).containsExactly(5L, 7L);
    assertThat(read(4, 8)).containsExactly(FROM_KAFKA);

    recent.add(record(1, 1, (1 << 20) - 900));
    assertThat(read(5, 9)).containsExactly(FROM_KAFKA);
    assertThat(read(6, 9)).containsExactly(7L, 8L);
  }

  private List<Long> read(long from, long to) {
    List<Long> offsets = new ArrayList<>();
    recent.read(0, from, to, records -> records.forEach(record -> offsets.add(record.offset())));
    return offsets;
  }

  private static EventRecord record(int partition, long offset, int bytes) {
    return new EventRecord(
        partition,
        offset,
        EventHeader.getDefaultInstance(),
        List.of(),
        List.of(),
        List.of(),
        bytes);
  }
}

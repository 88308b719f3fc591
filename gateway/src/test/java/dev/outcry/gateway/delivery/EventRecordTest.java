package dev.outcry.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.journal.JournalException;
import dev.outcry.log.v1.EventHeader;
import org.junit.jupiter.api.Test;

class EventRecordTest {
  @Test
  void aDamagedRecordIsRefusedWithItsOffset() {
    byte[] cutShort = {0x12, 0x05};
    assertThatThrownBy(() -> EventRecord.decode(0, 7, EventHeader.getDefaultInstance(), cutShort))
        .isInstanceOf(JournalException.class)
        .hasMessageContaining("offset 7");
  }
}

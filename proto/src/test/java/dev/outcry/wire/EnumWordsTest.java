package dev.outcry.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import org.junit.jupiter.api.Test;

class EnumWordsTest {
  @Test
  void dropsThePrefixAndKeepsTheUnderscores() {
    assertEquals("buy", EnumWords.of(Side.SIDE_BUY));
    assertEquals("price_off_tick", EnumWords.of(RejectReason.REJECT_REASON_PRICE_OFF_TICK));
    assertEquals("unspecified", EnumWords.of(Side.SIDE_UNSPECIFIED));
    assertEquals("unrecognized", EnumWords.of(RejectReason.UNRECOGNIZED));
  }
}

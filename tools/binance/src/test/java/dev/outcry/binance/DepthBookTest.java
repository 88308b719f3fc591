package dev.outcry.binance;

import static dev.outcry.binance.Levels.levels;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DepthBookTest {
  /** A snapshot holds three levels here, so the bids were cut short and the asks are whole. */
  private final DepthBook book = new DepthBook(depth(10, 10, "9:1 8:1 7:1", "11:1"), 3);

  @Test
  void anUpdateMustReachPastTheBookAndLeaveNoGap() {
    assertThat(book.apply(depth(5, 10, "9:5", ""))).isEqualTo(DepthBook.Step.STALE);
    assertThat(book.apply(depth(12, 12, "9:6", ""))).isEqualTo(DepthBook.Step.GAP);
    assertThat(book.bids(1)).isEqualTo(levels("9:1"));
    assertThat(book.apply(depth(11, 12, "9:7", ""))).isEqualTo(DepthBook.Step.APPLIED);
    assertThat(book.bids(1)).isEqualTo(levels("9:7"));
  }

  @Test
  void showsNothingPastTheEndOfASideThatWasCutShort() {
    book.apply(depth(11, 11, "9:0 5:1", "50:1"));

    assertThat(book.bids(9)).isEqualTo(levels("8:1 7:1"));
    assertThat(book.asks(9)).isEqualTo(levels("11:1 50:1"));
    assertThat(book.knows(2)).isTrue();
    assertThat(book.knows(3)).isFalse();
  }

  @Test
  void aSideIsBoundedAndRemembersWhereItWasCut() {
    book.apply(depth(11, 11, "", "12:1 13:1 14:1 15:1 16:1 17:1"));
    book.apply(depth(12, 12, "", "11:0 18:1"));

    assertThat(book.asks(9)).isEqualTo(levels("12:1 13:1 14:1 15:1 16:1"));
  }

  private static StreamMessage.Depth depth(long firstId, long lastId, String bids, String asks) {
    return new StreamMessage.Depth(firstId, lastId, 0, levels(bids), levels(asks));
  }
}

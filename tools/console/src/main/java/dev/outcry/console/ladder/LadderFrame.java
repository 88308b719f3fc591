package dev.outcry.console.ladder;

import dev.outcry.client.FeedStatistics;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Trade;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * A market at one moment.
 *
 * @param title the symbol, and where it trades
 * @param phase in words
 * @param tick the step of prices
 * @param problem why the book is not current, in which case it has no levels
 * @param bids best first; an order count of 0 means that the venue does not publish it
 * @param asks likewise
 * @param trades the latest, newest first
 * @param statistics how the book's feed has fared
 */
public record LadderFrame(
    String title,
    String phase,
    BigDecimal tick,
    Optional<String> problem,
    List<PriceLevel> bids,
    List<PriceLevel> asks,
    List<Trade> trades,
    FeedStatistics statistics) {

  /** Returns a copy with at most the given number of levels a side. */
  LadderFrame limitedTo(int levels) {
    return new LadderFrame(
        title,
        phase,
        tick,
        problem,
        bids.stream().limit(levels).toList(),
        asks.stream().limit(levels).toList(),
        trades,
        statistics);
  }
}

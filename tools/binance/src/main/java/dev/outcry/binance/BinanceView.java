package dev.outcry.binance;

import dev.outcry.client.FeedStatistics;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Trade;
import java.util.List;
import java.util.Optional;

/**
 * A feed at one moment.
 *
 * @param problem why the book is not current, in which case it shows no levels
 * @param updateId Binance's id of the last change in the book
 * @param bids best first, with no order counts
 * @param asks likewise
 * @param trades the latest, newest first
 * @param statistics with latency counted from Binance's event time
 */
public record BinanceView(
    Optional<String> problem,
    long updateId,
    List<PriceLevel> bids,
    List<PriceLevel> asks,
    List<Trade> trades,
    FeedStatistics statistics) {}

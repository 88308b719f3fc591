package dev.outcry.binance;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Trade;
import java.util.List;

/** What a connection delivers. */
sealed interface StreamMessage {
  /** The absolute sizes after a range of Binance's update ids. A snapshot's range is one id. */
  record Depth(long firstId, long lastId, long timeMs, List<PriceLevel> bids, List<PriceLevel> asks)
      implements StreamMessage {}

  /** The fills of one incoming order at one price. */
  record Traded(Trade trade) implements StreamMessage {}

  /** The connection's last message. */
  record Ended(BinanceException cause) implements StreamMessage {}
}

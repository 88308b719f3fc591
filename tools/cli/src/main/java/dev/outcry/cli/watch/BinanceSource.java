package dev.outcry.cli.watch;

import dev.outcry.binance.BinanceFeed;
import dev.outcry.binance.BinanceView;
import dev.outcry.binance.PairInfo;
import dev.outcry.console.ladder.LadderFrame;
import dev.outcry.console.ladder.LadderSource;
import java.util.Locale;

/** Binance's book, as a ladder sees it. */
record BinanceSource(BinanceFeed feed) implements LadderSource {
  @Override
  public LadderFrame frame(int levels) {
    PairInfo listing = feed.listing();
    BinanceView view = feed.view(levels);
    return new LadderFrame(
        listing.symbol() + " on Binance",
        listing.status().toLowerCase(Locale.ROOT),
        listing.tick(),
        view.problem(),
        view.bids(),
        view.asks(),
        view.trades(),
        view.statistics());
  }

  @Override
  public void close() {
    feed.close();
  }
}

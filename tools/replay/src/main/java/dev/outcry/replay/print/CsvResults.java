package dev.outcry.replay.print;

import dev.outcry.replay.run.ReplayListener;
import dev.outcry.wire.EnumWords;
import java.io.PrintWriter;

/** Prints one kind of result as CSV, under a header. */
public final class CsvResults implements ReplayListener {
  /** What can be printed. */
  public enum Kind {
    TRADES,
    BOOK,
    REJECTS,
    BALANCES
  }

  private final Kind kind;
  private final RejectCounts leftOut;
  private final CsvWriter csv;

  /** Rejections go to {@code leftOut}, unless they are what is printed. */
  public CsvResults(Kind kind, PrintWriter out, RejectCounts leftOut) {
    this.kind = kind;
    this.leftOut = leftOut;
    csv = new CsvWriter(out);
    switch (kind) {
      case TRADES -> csv.row("symbol", "price", "quantity", "buy_id", "sell_id", "aggressor");
      case BOOK -> csv.row("symbol", "side", "price", "id", "open", "shown");
      case REJECTS -> csv.row("line", "id", "reason");
      case BALANCES -> csv.row("account", "asset", "free", "held");
    }
  }

  @Override
  public void onTrade(Trade trade) {
    if (kind == Kind.TRADES) {
      String aggressor = EnumWords.of(trade.aggressor());
      csv.row(
          trade.symbol(),
          trade.price(),
          trade.quantity(),
          trade.buyId(),
          trade.sellId(),
          aggressor);
    }
  }

  @Override
  public void onReject(Reject reject) {
    if (kind == Kind.REJECTS) {
      csv.row(reject.line(), reject.id(), EnumWords.of(reject.reason()));
    } else {
      leftOut.onReject(reject);
    }
  }

  @Override
  public void onEnd(FinalState state) {
    if (kind == Kind.BOOK) {
      state.forEachRestingOrder(this::print);
    } else if (kind == Kind.BALANCES) {
      state.forEachBalance(
          (account, has) -> csv.row(account, has.getAsset(), has.getFree(), has.getHeld()));
    }
  }

  @Override
  public void flush() {
    csv.flush();
  }

  private void print(RestingOrder order) {
    String side = EnumWords.of(order.side());
    csv.row(order.symbol(), side, order.price(), order.id(), order.open(), order.shown());
  }
}

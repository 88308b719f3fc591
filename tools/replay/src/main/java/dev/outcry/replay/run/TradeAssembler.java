package dev.outcry.replay.run;

import dev.outcry.client.Units;
import dev.outcry.replay.run.ReplayListener.RestingOrder;
import dev.outcry.replay.run.ReplayListener.Trade;
import dev.outcry.v1.Aggressor;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Side;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Pairs one symbol's fill reports into trades. A trade belongs to the replay if one of its rows
 * caused it, or if one of its accounts took part. The {@link ReorderBuffer}'s lock guards it.
 */
final class TradeAssembler {
  private static final long NO_COMMAND = -1;

  private record Seen(Trade trade, long sequence, boolean withOwnAccount) {}

  final String symbol;
  final Instrument terms;
  final Units units;
  private final TextIds ids = new TextIds();
  private final Set<String> ownAccounts = new HashSet<>();
  private final Deque<Seen> unclaimed = new ArrayDeque<>();
  private @Nullable Order buyer;
  private int unanswered;

  TradeAssembler(Instrument terms) {
    this.terms = terms;
    symbol = terms.getSymbol();
    units = Units.of(terms);
  }

  void onSent(PendingRow pending) {
    ids.hold(pending.account, pending.orderId, pending.id, pending.line);
    if (!pending.id.isEmpty()) {
      ownAccounts.add(pending.account);
    }
    unanswered++;
  }

  /** Hands over a trade at once if no request is waiting that could have caused it. */
  void onReport(Report report, Consumer<Trade> own) {
    if (report.getType() == ReportType.REPORT_TYPE_FILL) {
      if (report.getOrder().getSide() == Side.SIDE_BUY) {
        buyer = report.getOrder();
      } else if (buyer != null) {
        unclaimed.add(pair(buyer, report));
        buyer = null;
        release(NO_COMMAND, own);
      }
    }
    ids.follow(report);
  }

  /** Hands over the trades up to and including those of this command. */
  void onOutcome(PendingRow pending, long sequence, Consumer<Trade> own) {
    ids.release(pending.account, pending.orderId);
    unanswered--;
    release(sequence, own);
  }

  RestingOrder describe(Order order) {
    return new RestingOrder(
        symbol,
        order.getSide(),
        units.price(order.getPrice()),
        ids.idOf(order),
        units.quantity(order.getOpen()),
        units.quantity(order.getShown()));
  }

  /** Takes the trades up to this answered command, or all of them if no request is waiting. */
  private void release(long sequence, Consumer<Trade> own) {
    while (!unclaimed.isEmpty()
        && (unanswered == 0 || unclaimed.getFirst().sequence() <= sequence)) {
      Seen seen = unclaimed.removeFirst();
      if (seen.sequence() == sequence || seen.withOwnAccount()) {
        own.accept(seen.trade());
      }
    }
  }

  private Seen pair(Order buy, Report sellersFill) {
    Order sell = sellersFill.getOrder();
    Aggressor aggressor =
        switch (sellersFill.getFill().getLiquidity()) {
          case LIQUIDITY_TAKER -> Aggressor.AGGRESSOR_SELL;
          case LIQUIDITY_MAKER -> Aggressor.AGGRESSOR_BUY;
          default -> Aggressor.AGGRESSOR_AUCTION;
        };
    Trade trade =
        new Trade(
            symbol,
            units.price(sellersFill.getFill().getPrice()),
            units.quantity(sellersFill.getFill().getQuantity()),
            ids.idOf(buy),
            ids.idOf(sell),
            aggressor);
    boolean own = ownAccounts.contains(buy.getAccount()) || ownAccounts.contains(sell.getAccount());
    return new Seen(trade, sellersFill.getSequence(), own);
  }
}

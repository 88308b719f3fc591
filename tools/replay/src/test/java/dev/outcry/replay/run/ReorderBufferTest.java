package dev.outcry.replay.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.replay.file.Dialect;
import dev.outcry.replay.file.OrderFile;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Side;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The orders of arrival that a cluster can produce, and a test against one cannot force. */
class ReorderBufferTest {
  private final ReorderBuffer buffer = new ReorderBuffer();
  private final TradeAssembler a = follow("A");
  private final TradeAssembler b = follow("B");

  @Test
  void holdsBackASymbolThatAnswersEarly() {
    long first = enter(a);
    long second = enter(b);
    trade(b, 1, "me", 21, "me", 22);
    answer(second, 1);
    assertThat(reported()).isEmpty();
    assertThat(buffer.progress().inDoubt()).isEqualTo(2);

    trade(a, 1, "me", 11, "me", 12);
    answer(first, 1);
    assertThat(reported()).containsExactly("A 11 12", "B 21 22");
  }

  @Test
  void leavesOutOnlyTheTradesThatHaveNothingToDoWithTheFile() {
    long tag = enter(a);
    trade(a, 1, "x", 1, "y", 2);
    trade(a, 2, "x", 3, "me", 4);
    trade(a, 3, "x", 5, "y", 6);
    trade(a, 4, "x", 7, "y", 8);
    trade(a, 5, "me", 9, "y", 10);
    answer(tag, 3);
    assertThat(reported()).containsExactly("A 3 4", "A 5 6", "A 9 10");

    trade(a, 6, "x", 11, "y", 12);
    trade(a, 7, "x", 13, "me", 14);
    assertThat(reported()).containsExactly("A 13 14");
  }

  private TradeAssembler follow(String symbol) {
    TradeAssembler market = new TradeAssembler(Instrument.newBuilder().setSymbol(symbol).build());
    buffer.follow(market);
    return market;
  }

  private long enter(TradeAssembler market) {
    byte[] text = "action,account,id\ncancel,me,1".getBytes(UTF_8);
    try (OrderFile file = OrderFile.open(new ByteArrayInputStream(text), Dialect.DETECT)) {
      return buffer.enter(new PendingRow(file.next(), market));
    }
  }

  private void trade(
      TradeAssembler market, long sequence, String buyer, long buyId, String seller, long sellId) {
    Report.Builder fill =
        Report.newBuilder().setType(ReportType.REPORT_TYPE_FILL).setSequence(sequence);
    Order.Builder order = Order.newBuilder().setSymbol(market.symbol);
    buffer.onReport(
        fill.setOrder(order.setSide(Side.SIDE_BUY).setAccount(buyer).setOrderId(buyId)).build());
    buffer.onReport(
        fill.setOrder(order.setSide(Side.SIDE_SELL).setAccount(seller).setOrderId(sellId)).build());
  }

  private void answer(long tag, long sequence) {
    buffer.onOutcome(Outcome.newBuilder().setTag(tag).setSequence(sequence).build());
  }

  private List<String> reported() {
    List<String> trades = new ArrayList<>();
    buffer.report(
        new ReplayListener() {
          @Override
          public void onTrade(Trade trade) {
            trades.add(trade.symbol() + " " + trade.buyId() + " " + trade.sellId());
          }
        });
    return trades;
  }
}

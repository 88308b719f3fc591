package dev.outcry.replay.lobster;

import dev.outcry.replay.print.Summary;
import dev.outcry.replay.run.ReplayListener;
import dev.outcry.v1.Aggressor;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/**
 * Compares a replay's trades with the file's visible executions. One is matched only if the
 * exchange reports a trade of that size with that resting order.
 */
public final class ExecutionScore {
  /** By the id of the incoming order, until it has traded. */
  private final Map<String, LobsterMessage> expected = new HashMap<>();

  private boolean watching;
  private long executions;
  private long matched;

  ExecutionScore() {}

  /** Adds the score below a summary. Call before the first row is read. */
  public ReplayListener addTo(Summary summary, PrintWriter out) {
    watching = true;
    return new ReplayListener() {
      @Override
      public void onTrade(Trade trade) {
        check(trade);
        summary.onTrade(trade);
      }

      @Override
      public void onReject(Reject reject) {
        expected.remove(reject.id());
        summary.onReject(reject);
      }

      @Override
      public void onEnd(FinalState state) {
        summary.onEnd(state);
        out.print("\nexecutions matched: " + matched + " of " + executions + "\n");
      }

      @Override
      public void flush() {
        summary.flush();
      }
    };
  }

  void countExecution() {
    executions++;
  }

  void expect(LobsterMessage execution) {
    if (watching) {
      expected.put(CommandWriter.incomingId(execution), execution);
    }
  }

  private void check(ReplayListener.Trade trade) {
    boolean restingBid = trade.aggressor() == Aggressor.AGGRESSOR_SELL;
    LobsterMessage execution = expected.remove(restingBid ? trade.sellId() : trade.buyId());
    String restingId = restingBid ? trade.buyId() : trade.sellId();
    if (execution != null
        && restingId.equals(Long.toString(execution.id()))
        && trade.quantity().compareTo(BigDecimal.valueOf(execution.size())) == 0) {
      matched++;
    }
  }
}

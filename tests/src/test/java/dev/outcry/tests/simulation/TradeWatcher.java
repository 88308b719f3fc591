package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import dev.outcry.v1.Trade;
import java.util.List;

/** Follows a symbol's trades across gateways, and must get each once. */
final class TradeWatcher extends Client<StreamTradesResponse> {
  private final String symbol;
  private final StreamTradesRequest.Builder resumption;
  private int seen;

  TradeWatcher(Stage stage) {
    super(stage);
    symbol = world.pick(World.SYMBOLS);
    resumption = StreamTradesRequest.newBuilder().setSymbol(symbol);
  }

  @Override
  void open(Connection<StreamTradesResponse> call) {
    StreamTradesRequest request = resumption.build();
    call.ask(
        gateway -> call.await(gateway.markets().subscribeToTrades(request, call), call::setPeer));
  }

  @Override
  void receive(StreamTradesResponse response) {
    if (!resumption.hasCursor()) {
      Cursor start = response.getCursor();
      seen = (int) truth.of(start.getPartition()).tradesBefore(symbol, start.getNextEvent());
    }
    List<Trade> all = truth.trades(symbol);
    for (Trade trade : response.getTradesList()) {
      check(
          seen < all.size() && all.get(seen).equals(trade),
          "trades have a gap or a repeat",
          seen,
          trade);
      seen++;
    }
    resumption.setCursor(response.getCursor());
  }

  @Override
  boolean isFinished() {
    return resumption.hasCursor() && seen == truth.trades(symbol).size();
  }
}

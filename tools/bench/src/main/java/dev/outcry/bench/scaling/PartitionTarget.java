package dev.outcry.bench.scaling;

import dev.outcry.book.Side;
import dev.outcry.log.ListingCommands;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.Requests;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import java.util.List;

/** A matcher's state machine, which also makes the reports and the feeds' events. */
final class PartitionTarget implements BulkTarget {
  private static final String SYMBOL = "BENCH";
  private static final List<String> ACCOUNTS = List.of("maker", "trader");
  private static final int REQUESTS_PER_BATCH = 256;

  private final Partition partition =
      Partition.withoutLog((header, batch) -> count(batch.decode()));
  private final Requests.Builder waiting = Requests.newBuilder();
  private long lastId;
  private long ended;

  PartitionTarget() {
    run(
        Command.newBuilder()
            .setListing(
                ListingCommands.of(Instrument.newBuilder().setSymbol(SYMBOL).build(), false)));
  }

  @Override
  public void placeLimit(int account, Side side, long price, long quantity) {
    place(account, order(side, quantity).setPrice(price));
  }

  @Override
  public void placeStop(int account, long stopPrice) {
    place(account, order(Side.BUY, 1).setType(OrderType.ORDER_TYPE_MARKET).setStopPrice(stopPrice));
  }

  @Override
  public void expectEnded(long count) {
    flush();
    CheckedBook.expect(count, ended);
    ended = 0;
  }

  private Place.Builder order(Side side, long quantity) {
    return Place.newBuilder()
        .setOrderId(++lastId)
        .setSide(side == Side.BUY ? dev.outcry.v1.Side.SIDE_BUY : dev.outcry.v1.Side.SIDE_SELL)
        .setQuantity(quantity);
  }

  private void place(int account, Place.Builder order) {
    waiting.addRequests(Request.newBuilder().setAccount(ACCOUNTS.get(account)).setPlace(order));
    if (waiting.getRequestsCount() == REQUESTS_PER_BATCH) {
      flush();
    }
  }

  private void flush() {
    run(Command.newBuilder().setRequests(waiting));
    waiting.clear();
  }

  private void run(Command.Builder command) {
    partition.run(0, CommandBatch.newBuilder().addCommands(command.setSymbol(SYMBOL)).build());
  }

  private void count(EventBatch batch) {
    ended +=
        batch.getReportsList().stream()
            .filter(r -> r.getType() == ReportType.REPORT_TYPE_ENDED)
            .count();
  }
}

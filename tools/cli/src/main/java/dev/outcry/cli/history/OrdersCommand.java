package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.cli.trade.InstrumentFormat;
import dev.outcry.client.History;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "orders", description = "List orders as they stand now: live, ended and rejected.")
final class OrdersCommand extends HistoryListCommand {
  @Mixin private AccountFilter accounts;

  @Option(
      names = "--symbol",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "Only this instrument.")
  private String symbol = "";

  @Option(
      names = "--order-id",
      paramLabel = "ID",
      converter = Arguments.OrderId.class,
      description = "Only the orders that have had this id.")
  private @Nullable Long id;

  @Override
  void check() {
    accounts.check("--symbol", symbol);
    Failure.require(id == null || !accounts.name().isEmpty(), "--order-id needs one account");
  }

  @Override
  void list(OutcryClient client, HistoryRange range) {
    History history = client.history();
    TimeFormat times = times();
    print(
        id == null
            ? history.orders(accounts.name(), symbol, range)
            : history.orders(accounts.name(), symbol, id, range),
        "orders" + accounts.owner(),
        "time,symbol,account,order_id,sequence,side,price,quantity,filled,open,state,reason,ended,terms",
        record -> cells(record, times));
  }

  private static List<Object> cells(OrderRecord record, TimeFormat times) {
    Order order = record.getOrder();
    var format = new InstrumentFormat(new Units(record.getPriceScale(), record.getQuantityScale()));
    boolean rejected = record.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED;
    boolean live = order.getEndReason() == EndReason.END_REASON_UNSPECIFIED;
    return List.of(
        times.cell(record.getTimeNs()),
        order.getSymbol(),
        order.getAccount(),
        Long.toUnsignedString(order.getOrderId()),
        record.getSequence(),
        EnumWords.of(order.getSide()),
        format.price(order.hasPrice(), order.getPrice()),
        format.quantity(order.getQuantity()),
        format.quantity(order.getFilled()),
        format.quantity(order.getOpen()),
        rejected ? "rejected" : live ? "live" : EnumWords.of(order.getEndReason()),
        rejected ? EnumWords.of(record.getRejectReason()) : "",
        times.cell(record.getEndedNs()),
        format.options(order));
  }
}

package dev.outcry.cli.history;

import com.google.protobuf.Message;
import dev.outcry.cli.Failure;
import dev.outcry.cli.trade.AccountOption;
import dev.outcry.cli.trade.Arguments;
import dev.outcry.cli.trade.InstrumentFormat;
import dev.outcry.client.History;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderEvent;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.wire.EnumWords;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "order",
    description = "Show one order, live or ended, and all that happened to it.")
final class OrderLifeCommand extends ReportCommand {
  @Parameters(
      index = "0",
      paramLabel = "SYMBOL",
      converter = Arguments.Symbol.class,
      description = "The instrument, such as ACME.")
  private String symbol = "";

  @Parameters(
      index = "1",
      paramLabel = "ID",
      converter = Arguments.OrderId.class,
      description = "The order's id.")
  private long id;

  @Mixin private AccountOption owner;

  @Option(
      names = "--sequence",
      paramLabel = "N",
      description =
          "Which of the orders that have had this id, from 'history orders'. Default: the latest.")
  private @Nullable Long sequence;

  @Option(names = "--allow-behind", description = RangeOptions.ALLOW_BEHIND)
  private boolean allowBehind;

  @Override
  public void run() {
    Failure.require(sequence == null || sequence >= 0, "--sequence cannot be negative");
    server.use(this::show);
  }

  private void show(OutcryClient client) {
    String account = owner.on(client).name();
    History.OrderLife life =
        client
            .history()
            .order(
                account,
                symbol,
                id,
                sequence == null ? OptionalLong.empty() : OptionalLong.of(sequence),
                allowBehind ? HistoryRange.ALL.allowingBehind() : HistoryRange.ALL);
    OrderRecord record = life.order();
    var format = new InstrumentFormat(new Units(record.getPriceScale(), record.getQuantityScale()));
    if (!csv) {
      out().println(format.order(record.getOrder()) + ", sequence " + record.getSequence());
      out()
          .println(
              record.getRejectReason() == RejectReason.REJECT_REASON_UNSPECIFIED
                  ? format.state(record.getOrder())
                  : "rejected: " + EnumWords.of(record.getRejectReason()).replace('_', ' '));
      out().println();
    }
    TimeFormat times = times();
    print(
        life.events(),
        Long.MAX_VALUE,
        "time,event,side,price,quantity,filled,open,trade_id,fee,detail",
        event -> {
          List<Object> cells =
              new ArrayList<>(
                  List.of(times.cell(event.getTimeNs()), EnumWords.of(event.getType())));
          cells.addAll(cells(event, format));
          return cells;
        });
  }

  private static List<Object> cells(OrderEvent event, InstrumentFormat format) {
    if (event.hasFill()) {
      Fill fill = event.getFill();
      return List.of(
          "",
          format.price(fill.getPrice()),
          format.quantity(fill.getQuantity()),
          "",
          "",
          fill.getTradeId(),
          FillsCommand.fee(fill),
          EnumWords.of(fill.getLiquidity()));
    }
    if (!event.hasOrder()) {
      return refusal(event.getRequest(), event.getRejectReason(), format);
    }
    Order order = event.getOrder();
    return List.of(
        EnumWords.of(order.getSide()),
        format.price(order.hasPrice(), order.getPrice()),
        format.quantity(order.getQuantity()),
        format.quantity(order.getFilled()),
        format.quantity(order.getOpen()),
        "",
        "",
        order.getEndReason() == EndReason.END_REASON_UNSPECIFIED
            ? format.options(order)
            : EnumWords.of(order.getEndReason()));
  }

  /** Shows the terms that were asked for. Every action that has one of them calls it the same. */
  private static List<Object> refusal(
      Request request, RejectReason reason, InstrumentFormat format) {
    Message action =
        switch (request.getActionCase()) {
          case PLACE -> request.getPlace();
          case REDUCE -> request.getReduce();
          case AMEND -> request.getAmend();
          case REPLACE -> request.getReplace();
          default -> request.getCancel();
        };
    Map<String, Object> terms = new TreeMap<>();
    action.getAllFields().forEach((field, value) -> terms.put(field.getName(), value));
    Side side = request.hasPlace() ? request.getPlace().getSide() : request.getReplace().getSide();
    return List.of(
        side == Side.SIDE_UNSPECIFIED ? "" : EnumWords.of(side),
        terms.get("price") instanceof Long price ? format.price(price) : "",
        terms.get("quantity") instanceof Long quantity ? format.quantity(quantity) : "",
        "",
        "",
        "",
        "",
        request.getActionCase().name().toLowerCase(Locale.ROOT) + ": " + EnumWords.of(reason));
  }
}

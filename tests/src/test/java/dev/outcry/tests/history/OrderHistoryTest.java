package dev.outcry.tests.history;

import static dev.outcry.tests.history.ScriptedLog.amend;
import static dev.outcry.tests.history.ScriptedLog.buy;
import static dev.outcry.tests.history.ScriptedLog.cancel;
import static dev.outcry.tests.history.ScriptedLog.replace;
import static dev.outcry.tests.history.ScriptedLog.sell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.v1.EndReason;
import dev.outcry.v1.GetOrderHistoryRequest;
import dev.outcry.v1.GetOrderHistoryResponse;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderEvent;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Report;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.EnumWords;
import io.grpc.Status;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Orders and their lives. */
class OrderHistoryTest extends OnEachDatabase {
  @Test
  void anOrdersLifeIsWholeAcrossBatchesRestartsAndPages() {
    log.send("PLAIN", "ann", buy(-1, 10, 5));
    log.recordAndRestart();
    log.send("PLAIN", "bob", sell(1, 3, 5));
    log.send("PLAIN", "ann", amend(-1, -6));
    log.recordAndRestart();
    log.send("PLAIN", "ann", amend(-1, -2000));
    log.send("PLAIN", "ann", buy(-1, 1, 1));
    log.send("PLAIN", "ann", replace(-1, 4));
    log.send("PLAIN", "ann", cancel(-1));
    log.send("PLAIN", "ann", cancel(-1));
    log.record();

    for (int pageSize : new int[] {1, 2, 4, 1000}) {
      assertThat(life(request(-1), pageSize))
          .containsExactly(
              "accepted 10 at 5, 10 open",
              "fill 3 at 5",
              "changed 10 at -6, 7 open",
              "rejected AMEND: price_out_of_range",
              "changed 4 at -6, 4 open",
              "ended 4 at -6, 0 open",
              "rejected CANCEL: unknown_order");
    }
  }

  @Test
  void anIdThatIsUsedAgainNamesSeveralOrders() {
    log.send("PLAIN", "ann", buy(7, 1, 5));
    log.send("PLAIN", "ann", cancel(7));
    log.send("PLAIN", "ann", buy(7, 2, 5).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC));
    log.send("PLAIN", "ann", buy(7, 3, 5).clearPrice());
    log.send("A", "ann", buy(7, 4, 5));
    log.send("PLAIN", "no\0name", buy(7, 5, 5));
    log.record();

    assertThat(log.orders("ann").getOrdersList())
        .extracting(
            order -> order.getOrder().getSymbol(),
            OrderRecord::getSequence,
            order -> EnumWords.of(order.getOrder().getEndReason()),
            order -> EnumWords.of(order.getRejectReason()))
        .containsExactly(
            tuple("PLAIN", 1L, "cancelled", "unspecified"),
            tuple("PLAIN", 3L, "unfilled", "unspecified"),
            tuple("PLAIN", 4L, "unspecified", "price_missing"),
            tuple("A", 1L, "unspecified", "insufficient_funds"));
    assertThat(life(request(7), 10)).containsExactly("rejected PLACE: price_missing");
    assertThat(life(request(7).setSequence(1), 10))
        .containsExactly("accepted 1 at 5, 1 open", "ended 1 at 5, 0 open");
    assertFails(Status.Code.NOT_FOUND, "no order 8 of account ann", () -> life(request(8), 10));
  }

  @Test
  void everyOrderEndsAsTheMatcherReportedIt() {
    log.trade("PLAIN", 1, 10);
    log.send("PLAIN", "ann", buy(1, 9, 12).setStopPrice(11).setDisplay(2));
    log.send(
        "PLAIN",
        "ann",
        sell(2, 5, 90).setPostOnly(true).setTimeInForce(TimeInForce.TIME_IN_FORCE_DAY));
    log.send(
        "PLAIN",
        "ann",
        buy(3, 1, 1).setSelfTradePrevention(SelfTradePrevention.SELF_TRADE_PREVENTION_DECREMENT));
    log.record();
    log.send("PLAIN", "bob", sell(4, 4, 11));
    log.send("PLAIN", "ann", buy(5, 1, 0).clearPrice().setType(OrderType.ORDER_TYPE_MARKET));
    log.at(ScriptedLog.START.plus(Duration.ofDays(1)));
    log.send("PLAIN", "bob", cancel(404));
    log.record();

    Map<Long, Order> reported = new LinkedHashMap<>();
    log.events.stream()
        .flatMap(batch -> batch.getReportsList().stream())
        .map(Report::getOrder)
        .filter(order -> order.getAccount().equals("ann"))
        .forEach(order -> reported.put(order.getOrderId(), order));
    assertThat(reported.get(2L).getEndReason()).isEqualTo(EndReason.END_REASON_EXPIRED);
    assertThat(log.orders("ann").getOrdersList())
        .extracting(OrderRecord::getOrder)
        .containsExactlyElementsOf(reported.values());
    assertThat(life(request(1), 10))
        .containsExactly("accepted 9 at 12, 9 open", "triggered 9 at 12, 9 open", "fill 3 at 11");
  }

  private static GetOrderHistoryRequest.Builder request(long id) {
    return GetOrderHistoryRequest.newBuilder().setSymbol("PLAIN").setAccount("ann").setOrderId(id);
  }

  private List<String> life(GetOrderHistoryRequest.Builder request, int pageSize) {
    return ScriptedLog.items(
            pagesOf(pageSize),
            page -> log.reader.order(request.setQuery(page).build(), ScriptedLog.in(0)).join(),
            GetOrderHistoryResponse::getEventsList)
        .stream()
        .map(event -> EnumWords.of(event.getType()) + " " + details(event))
        .toList();
  }

  private static String details(OrderEvent event) {
    if (event.hasFill()) {
      return event.getFill().getQuantity() + " at " + event.getFill().getPrice();
    }
    Order order = event.getOrder();
    return event.hasOrder()
        ? "%s at %s, %s open".formatted(order.getQuantity(), order.getPrice(), order.getOpen())
        : event.getRequest().getActionCase() + ": " + EnumWords.of(event.getRejectReason());
  }
}

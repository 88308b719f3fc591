package dev.outcry.binance;

import static dev.outcry.binance.Levels.levels;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.wire.Instruments;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which requests the mirror sends. Prices have a tick of 5. */
class MirrorOrdersTest {
  private final PairInfo listing = new PairInfo("P", "TRADING", new BigDecimal(5), BigDecimal.ONE);
  private final PriceGrid grid =
      new PriceGrid(Instruments.of("S", listing.tick(), listing.lot()), listing);
  private final MirrorOrders orders = new MirrorOrders("S", "binance", 1);
  private RejectReason answer = RejectReason.REJECT_REASON_UNSPECIFIED;
  private long nowNs;

  @Test
  void sendsOnlyDifferencesAndShrinksBeforeItGrows() {
    assertThat(round("95:3 90:4", "100:1 105:2")).hasSize(4);
    assertThat(round("95:3 90:4", "100:1 105:2")).isEmpty();

    assertThat(round("100:7 95:5 90:4", "105:1"))
        .containsExactly("cancel 3", "reduce 4 by 1", "buy 7 at 100", "amend 1 to 5");
  }

  @Test
  void waitsForOneRoundBeforeTheNext() {
    assertThat(orders.moveTo(grid.fit(levels("95:3"), List.of()), 0)).hasSize(1);
    assertThat(orders.moveTo(grid.fit(levels("90:3"), List.of()), 0)).isEmpty();
  }

  @Test
  void whatIsTakenComesBackAfterACooldown() {
    round("95:10", "");
    Order.Builder order = order(1, Side.SIDE_BUY, 95, 6).setFilled(4);
    orders.onReport(
        Report.newBuilder().setOrder(order).setFill(Fill.newBuilder().setQuantity(4)).build(), 0);

    assertThat(round("95:10", "")).isEmpty();
    nowNs = MirrorOrders.COOLDOWN_NS;
    assertThat(round("95:10", "")).containsExactly("amend 1 to 14");
  }

  @Test
  void aRejectedLevelWaitsWhileOthersGoOn() {
    answer = RejectReason.REJECT_REASON_PRICE_OUTSIDE_BAND;
    round("5:1", "");
    answer = RejectReason.REJECT_REASON_UNSPECIFIED;

    assertThat(round("95:1 5:1", "")).containsExactly("buy 1 at 95");
    nowNs = MirrorOrders.COOLDOWN_NS;
    assertThat(round("95:1 5:1", "")).containsExactly("buy 1 at 5");
  }

  @Test
  void leavesTheAccountsOtherInstrumentsAlone() {
    Order.Builder other = order(7, Side.SIDE_BUY, 95, 1).setSymbol("OTHER");
    orders.onReport(Report.newBuilder().setOrder(other).build(), 0);

    assertThat(round("", "")).isEmpty();
  }

  @Test
  void leavesOutLevelsThatCross() {
    assertThat(round("105:1 100:1 95:1", "100:1 110:1"))
        .containsExactly("buy 1 at 95", "sell 1 at 110");
  }

  @Test
  void roundsAwayFromTheSpreadIfBinancesStepsGetFiner() {
    assertThat(round("99:1.9 97:2 90:0.5", "101:1"))
        .containsExactly("buy 3 at 95", "sell 1 at 105");
  }

  /** Plans a round and answers it. Only new orders are reported back. */
  private List<String> round(String bids, String asks) {
    List<Request> requests = orders.moveTo(grid.fit(levels(bids), levels(asks)), nowNs);
    for (Request request : requests) {
      Place place = request.getPlace();
      if (request.hasPlace() && answer == RejectReason.REJECT_REASON_UNSPECIFIED) {
        var order =
            order(place.getOrderId(), place.getSide(), place.getPrice(), place.getQuantity());
        orders.onReport(Report.newBuilder().setOrder(order).build(), nowNs);
      }
      orders.onOutcome(
          Outcome.newBuilder().setTag(request.getTag()).setRejectReason(answer).build(), nowNs);
    }
    return requests.stream().map(MirrorOrdersTest::words).toList();
  }

  private static Order.Builder order(long id, Side side, long price, long open) {
    return Order.newBuilder()
        .setSymbol("S")
        .setOrderId(id)
        .setSide(side)
        .setPrice(price)
        .setOpen(open);
  }

  private static String words(Request request) {
    Place place = request.getPlace();
    return switch (request.getActionCase()) {
      case CANCEL -> "cancel " + request.getCancel().getOrderId();
      case REDUCE -> "reduce " + request.getTag() + " by " + request.getReduce().getQuantity();
      case AMEND -> "amend " + request.getTag() + " to " + request.getAmend().getQuantity();
      default ->
          (place.getSide() == Side.SIDE_BUY ? "buy " : "sell ")
              + place.getQuantity()
              + " at "
              + place.getPrice();
    };
  }
}

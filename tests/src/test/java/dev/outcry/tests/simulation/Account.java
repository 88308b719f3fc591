package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.gateway.orders.OrderStreams;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/** Makes one account's requests, and checks all that it is told against the truth. */
final class Account {
  final String name;
  private final World world;
  private final Truth truth;
  private final Map<String, Queue<Long>> unanswered = new HashMap<>();
  private final Map<String, Integer> reportsSeen = new HashMap<>();
  private final Map<String, Long> lastPlaced = new HashMap<>();

  Account(World world, Truth truth) {
    this.world = world;
    this.truth = truth;
    name = "account" + world.nextSerial();
    world.accounts.add(name);
  }

  /** Returns a request whose outcome is then owed. A few are too large, for a gateway to refuse. */
  Request nextRequest() {
    Request.Builder request = newOrder();
    String symbol = request.getSymbol();
    long earlier = lastPlaced.getOrDefault(symbol, 1L);
    switch (world.between(0, 19)) {
      case 0, 1, 2 -> request.setCancel(Cancel.newBuilder().setOrderId(earlier));
      case 3, 4 -> request.setReduce(Reduce.newBuilder().setOrderId(earlier).setQuantity(1));
      case 5 -> request.setAmend(Amend.newBuilder().setOrderId(earlier).setPrice(price()));
      case 6 -> request.setMassCancel(MassCancel.getDefaultInstance());
      case 7 -> request.setAccount("x".repeat(OrderStreams.MAX_REQUEST_BYTES));
      default -> lastPlaced.put(symbol, request.getTag());
    }
    unanswered.computeIfAbsent(symbol, s -> new ArrayDeque<>()).add(request.getTag());
    return request.build();
  }

  Request.Builder newOrder() {
    long id = world.nextSerial();
    Place.Builder place =
        Place.newBuilder()
            .setOrderId(id)
            .setSide(world.chance(0.5) ? Side.SIDE_BUY : Side.SIDE_SELL)
            .setPrice(price())
            .setQuantity(world.between(1, 9));
    switch (world.between(0, 9)) {
      case 0 -> place.setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC);
      case 1 ->
          place
              .setTimeInForce(TimeInForce.TIME_IN_FORCE_GTD)
              .setExpireAtNs(world.nowNs() + world.between(1, 3000) * 1_000_000L);
      case 2 -> place.setDisplay(2);
      case 3 -> place.setStopPrice(price());
      default -> {}
    }
    return Request.newBuilder()
        .setSymbol(world.pick(World.SYMBOLS))
        .setAccount(name)
        .setTag(id)
        .setPlace(place);
  }

  private int price() {
    return world.between(97, 103);
  }

  void told(Report report) {
    String symbol = report.getOrder().getSymbol();
    List<Report> all = truth.reports(name, symbol);
    int index = reportsSeen.merge(symbol, 1, Integer::sum) - 1;
    check(
        index < all.size() && all.get(index).equals(report),
        "reports have a gap or a repeat",
        index,
        report);
  }

  void told(Outcome outcome) {
    Long due = unanswered.get(outcome.getSymbol()).poll();
    check(due != null && due == outcome.getTag(), "outcomes have a gap or a repeat", due, outcome);
    check(truth.isTrue(outcome), "an outcome is not what happened", outcome);
  }

  boolean knowsAll() {
    return unanswered.values().stream().allMatch(Queue::isEmpty)
        && World.SYMBOLS.stream()
            .allMatch(
                symbol ->
                    reportsSeen.getOrDefault(symbol, 0) == truth.reports(name, symbol).size());
  }
}

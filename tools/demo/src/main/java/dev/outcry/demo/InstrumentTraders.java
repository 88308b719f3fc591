package dev.outcry.demo;

import dev.outcry.v1.Cancel;
import dev.outcry.v1.GetDepthResponse;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The traders of one instrument, with no clock or I/O. Makers keep a fixed number of quotes around
 * a fair price that wanders near an anchor, and takers cross the spread now and then.
 */
final class InstrumentTraders {
  static final int QUOTES = 60;
  static final int MAX_DRIFT_TICKS = 50;
  static final List<String> MAKERS = List.of("sim-maker-1", "sim-maker-2", "sim-maker-3");
  static final List<String> TAKERS = List.of("sim-taker-1", "sim-taker-2");

  private static final int MAX_QUOTE_TICKS = 30;
  private static final int TAKER_REACH_TICKS = 4;
  private static final double STEP_TICKS = 0.35;
  private static final double PULL_TO_ANCHOR = 0.0004;
  private static final double TAKER_CHANCE = 0.25;
  private static final double ICEBERG_CHANCE = 0.05;
  private static final int STEPS_AFTER_REFUSAL = 20;
  private static final long NO_ORDER = 0;

  private final Instrument terms;
  private final int typicalLots;
  private final RandomGenerator random;
  private final double anchorTicks;

  // Even slots are bids and odd ones asks. Later slots quote further from the fair price.
  private final long[] orderIds = new long[QUOTES];
  private final long[] priceTicks = new long[QUOTES];
  private double fairTicks;
  private long lastId;
  private int idleSteps;

  /** The terms are those listed on the exchange, which may differ from the demo's own. */
  InstrumentTraders(DemoInstrument instrument, Instrument terms, RandomGenerator random) {
    this.terms = terms;
    this.random = random;
    typicalLots = instrument.typicalLots();
    double tick = (double) terms.getTick();
    double margin = MAX_DRIFT_TICKS + MAX_QUOTE_TICKS;
    double wanted =
        instrument.price().scaleByPowerOfTen(terms.getPriceScale()).doubleValue() / tick;
    anchorTicks =
        Math.max(
            terms.getMinPrice() / tick + margin,
            Math.min(wanted, terms.getMaxPrice() / tick - margin));
    fairTicks = anchorTicks;
    // Two simulations on one exchange share the accounts, so each takes ids of its own.
    lastId = random.nextLong(1_000_000) * 1_000_000;
  }

  /** Continues from the price that an earlier run left, and cancels that run's quotes. */
  synchronized List<Request> takeOver(GetDepthResponse top) {
    if (top.getBidsCount() > 0) {
      double ticks = (double) top.getBids(0).getPrice() / terms.getTick() + 1;
      fairTicks = Math.abs(ticks - anchorTicks) <= MAX_DRIFT_TICKS ? ticks : fairTicks;
    }
    Arrays.fill(orderIds, NO_ORDER);
    return MAKERS.stream()
        .map(maker -> request(maker).setMassCancel(MassCancel.getDefaultInstance()).build())
        .toList();
  }

  /** What the traders do next. */
  synchronized List<Request> step() {
    if (idleSteps > 0) {
      idleSteps--;
      return List.of();
    }
    double move = random.nextGaussian() * STEP_TICKS;
    double drift = (fairTicks - anchorTicks) * (1 - PULL_TO_ANCHOR) + move;
    fairTicks = anchorTicks + Math.max(-MAX_DRIFT_TICKS, Math.min(MAX_DRIFT_TICKS, drift));

    List<Request> requests = new ArrayList<>();
    if (random.nextDouble() < TAKER_CHANCE) {
      // Takers tend to be right about where the price is going.
      requests.add(take(move + random.nextGaussian() * STEP_TICKS > 0));
    }
    int requoted = random.nextInt(1 + random.nextInt(QUOTES));
    for (int slot = 0; slot < QUOTES; slot++) {
      double away = isBid(slot) ? fairTicks - priceTicks[slot] : priceTicks[slot] - fairTicks;
      if (orderIds[slot] != NO_ORDER && (slot == requoted || away <= 0 || away > MAX_QUOTE_TICKS)) {
        requests.add(
            request(maker(slot)).setCancel(Cancel.newBuilder().setOrderId(orderIds[slot])).build());
        orderIds[slot] = NO_ORDER;
      }
    }
    for (int slot = 0; slot < QUOTES; slot++) {
      if (orderIds[slot] == NO_ORDER) {
        requests.add(quote(slot));
      }
    }
    return requests;
  }

  synchronized void onReport(Report report) {
    if (report.getType() == ReportType.REPORT_TYPE_ENDED) {
      forget(report.getOrder().getOrderId());
    }
  }

  /** After a refused quote, as in a halt, the traders wait a while before they try again. */
  synchronized void onOutcome(Outcome outcome) {
    if (outcome.getTag() != NO_ORDER
        && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      forget(outcome.getTag());
      idleSteps = STEPS_AFTER_REFUSAL;
    }
  }

  private void forget(long orderId) {
    for (int slot = 0; slot < QUOTES; slot++) {
      if (orderIds[slot] == orderId) {
        orderIds[slot] = NO_ORDER;
      }
    }
  }

  private Request quote(int slot) {
    double away = 0.5 + slot / 4.0 + random.nextDouble(2);
    priceTicks[slot] =
        (long) (isBid(slot) ? Math.floor(fairTicks - away) : Math.ceil(fairTicks + away));
    Place.Builder order = order(isBid(slot), priceTicks[slot], 0.6);
    if (random.nextDouble() < ICEBERG_CHANCE) {
      order.setDisplay(order.getQuantity()).setQuantity(order.getQuantity() * 5);
    }
    orderIds[slot] = order.getOrderId();
    return request(maker(slot)).setTag(order.getOrderId()).setPlace(order).build();
  }

  private Request take(boolean buy) {
    long limitTicks = Math.round(fairTicks) + (buy ? TAKER_REACH_TICKS : -TAKER_REACH_TICKS);
    Place.Builder order = order(buy, limitTicks, 1.1).setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC);
    return request(TAKERS.get(random.nextInt(TAKERS.size()))).setPlace(order).build();
  }

  /** Sizes are log-normal: mostly small, and sometimes enough to sweep a few levels. */
  private Place.Builder order(boolean buy, long ticks, double sizeSpread) {
    long lots = 1 + (long) (typicalLots * Math.exp(random.nextGaussian() * sizeSpread));
    return Place.newBuilder()
        .setOrderId(++lastId)
        .setSide(buy ? Side.SIDE_BUY : Side.SIDE_SELL)
        .setPrice(ticks * terms.getTick())
        .setQuantity(lots * terms.getLot());
  }

  private Request.Builder request(String account) {
    return Request.newBuilder().setSymbol(terms.getSymbol()).setAccount(account);
  }

  private static String maker(int slot) {
    return MAKERS.get(slot % MAKERS.size());
  }

  private static boolean isBid(int slot) {
    return slot % 2 == 0;
  }
}

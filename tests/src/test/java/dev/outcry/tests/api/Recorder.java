package dev.outcry.tests.api;

import dev.outcry.client.OrderListener;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.wire.EnumWords;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Keeps all that an order stream delivers. */
final class Recorder implements OrderListener {
  final Queue<Report> reports = new ConcurrentLinkedQueue<>();
  final Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
  final AtomicInteger connections = new AtomicInteger();
  volatile String gateway;

  @Override
  public void onReport(Report report) {
    reports.add(report);
  }

  @Override
  public void onOutcome(Outcome outcome) {
    outcomes.add(outcome);
  }

  @Override
  public void onConnected(String gateway) {
    this.gateway = gateway;
    connections.incrementAndGet();
  }

  /** One order's reports, in words. */
  List<String> story(long orderId) {
    return reports.stream()
        .filter(report -> report.getOrder().getOrderId() == orderId)
        .map(Recorder::words)
        .toList();
  }

  private static String words(Report report) {
    Order order = report.getOrder();
    return switch (report.getType()) {
      case REPORT_TYPE_FILL ->
          "fill %d, %d open".formatted(report.getFill().getQuantity(), order.getOpen());
      case REPORT_TYPE_ENDED -> EnumWords.of(order.getEndReason());
      default -> EnumWords.of(report.getType());
    };
  }
}

package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What was heard of each symbol, in order, without what depends on the clock. Thread-safe. */
final class Transcript {
  private final Map<String, List<Message>> heard = new TreeMap<>();

  void add(Report report) {
    add(
        "reports of " + report.getOrder().getSymbol(),
        report.toBuilder().clearTimeNs().clearSequence().build());
  }

  void add(Outcome outcome) {
    add(
        "outcomes of " + outcome.getSymbol(),
        outcome.toBuilder().clearNumber().clearSequence().build());
  }

  void add(Trade trade) {
    add("trades of " + trade.getSymbol(), trade.toBuilder().clearTimeNs().build());
  }

  void add(Order resting) {
    add("the book of " + resting.getSymbol(), resting);
  }

  private synchronized void add(String subject, Message message) {
    heard.computeIfAbsent(subject, s -> new ArrayList<>()).add(message);
  }

  synchronized int size() {
    return heard.values().stream().mapToInt(List::size).sum();
  }

  /** Fails at the first difference, which says more than two long lists would. */
  synchronized void assertSameAs(Transcript expected, String hearer) {
    assertThat(heard.keySet()).as(hearer).isNotEmpty().isEqualTo(expected.heard.keySet());
    expected.heard.forEach(
        (subject, messages) -> {
          List<Message> found = heard.get(subject);
          for (int i = 0; i < Math.min(found.size(), messages.size()); i++) {
            assertThat(found.get(i))
                .as("%s, %s, number %s", hearer, subject, i + 1)
                .isEqualTo(messages.get(i));
          }
          assertThat(found.size()).as("%s, %s", hearer, subject).isEqualTo(messages.size());
        });
  }
}

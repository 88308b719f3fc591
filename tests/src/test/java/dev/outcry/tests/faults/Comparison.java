package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Holds the messages that were heard of each symbol against those that are expected, in order. It
 * keeps only those that one side has ahead of the other, so a run may be of any length.
 * Thread-safe.
 */
final class Comparison<T extends Message> {
  private final class Symbol {
    final Queue<T> heard = new ArrayDeque<>();
    final Queue<T> expected = new ArrayDeque<>();
    long matched;
  }

  private final String subject;
  private final Function<T, String> symbolOf;
  private final UnaryOperator<T> comparable;
  private final Map<String, Symbol> symbols = new HashMap<>();

  /** The last argument clears a message of what differs between two runs, such as its time. */
  Comparison(String subject, Function<T, String> symbolOf, UnaryOperator<T> comparable) {
    this.subject = subject;
    this.symbolOf = symbolOf;
    this.comparable = comparable;
  }

  /** Throws at a difference. */
  void hear(T message) {
    add(message, symbol -> symbol.heard);
  }

  /** Throws at a difference. */
  void expect(T message) {
    add(message, symbol -> symbol.expected);
  }

  private synchronized void add(T message, Function<Symbol, Queue<T>> side) {
    String name = symbolOf.apply(message);
    Symbol symbol = symbols.computeIfAbsent(name, unseen -> new Symbol());
    side.apply(symbol).add(comparable.apply(message));
    if (!symbol.heard.isEmpty() && !symbol.expected.isEmpty()) {
      T heard = symbol.heard.remove();
      T expected = symbol.expected.remove();
      symbol.matched++;
      if (!heard.equals(expected)) {
        throw new AssertionError(
            "number %s of %s in %s was%n%s%nand not%n%s"
                .formatted(symbol.matched, subject, name, heard, expected));
      }
    }
  }

  synchronized boolean hasHeardAll() {
    return symbols.values().stream().allMatch(symbol -> symbol.expected.isEmpty());
  }

  /** Fails if either side has more than the other, and returns how many each had. */
  synchronized long finish() {
    assertThat(symbols).as(subject).isNotEmpty();
    symbols.forEach(
        (name, symbol) -> {
          assertThat(symbol.expected.peek()).as("missing from %s in %s", subject, name).isNull();
          assertThat(symbol.heard.peek()).as("too many of %s in %s", subject, name).isNull();
        });
    return symbols.values().stream().mapToLong(symbol -> symbol.matched).sum();
  }
}

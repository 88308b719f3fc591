package dev.outcry.book.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.BookSaver;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The real book and the reference side by side. Any difference is an assertion error. */
final class BookPair {
  /** What a command did. */
  record Outcome(Verdict verdict, List<BookEvent> events) {}

  private final EventLog log = new EventLog();
  private final EventLog referenceLog = new EventLog();
  private final InvariantChecker invariants = new InvariantChecker();
  private final ReferenceBook reference;

  /** Never restored, so its pools have another history than those of {@link #book}. */
  private final OrderBook twin;

  private OrderBook book;

  // A save of the twin that goes on between commands, with what it must come to.
  private @Nullable BookSaver saver;
  private LongStream.Builder savedSoFar = LongStream.builder();
  private long[] stateAtStart = {};

  BookPair(BookRules rules) {
    reference = new ReferenceBook(rules, referenceLog);
    twin = new OrderBook(rules, new BookListener() {});
    book = new OrderBook(rules, log);
  }

  OrderBook book() {
    return book;
  }

  ReferenceState state() {
    return reference.state;
  }

  Outcome run(BookCommand command) {
    Verdict verdict = command.applyTo(book);
    Set<Verdict> reasons = command.applyTo(reference);
    if (reasons.isEmpty() ? verdict != Verdict.ACCEPTED : !reasons.contains(verdict)) {
      throw new AssertionError(
          "the verdict is " + verdict + ", the reasons to reject are " + reasons);
    }
    assertEquals(verdict, command.applyTo(twin), "the verdict of a book that was never restored");
    List<BookEvent> events = log.take();
    events.forEach(invariants::read);
    InvariantChecker.checkNotCrossed(book);
    List<BookEvent> expected = referenceLog.take();
    if (!events.equals(expected)) {
      int at = Arrays.mismatch(events.toArray(), expected.toArray());
      throw new AssertionError(
          "event %d differs%n book:      %s%n reference: %s%n after %s"
              .formatted(
                  at,
                  events.stream().skip(at).findFirst(),
                  expected.stream().skip(at).findFirst(),
                  events.subList(0, at).stream().map(Notation::describe).toList()));
    }
    return new Outcome(verdict, events);
  }

  void compareState(Random random) {
    invariants.checkAgainst(book, log);
    new QueryChecker(book, reference.state, random).compareAll();
  }

  void trim() {
    for (OrderBook each : List.of(book, twin)) {
      each.trim();
      assertEquals(0, each.spareBytes(), "the spare bytes after a trim");
    }
  }

  /** Starts a save of the twin, takes it some steps on, or abandons it. */
  void saveSome(Random random) {
    if (saver == null) {
      stateAtStart = VisitorResults.saved(twin);
      savedSoFar = LongStream.builder();
      saver = twin.beginSave(savedSoFar);
    } else if (random.nextInt(300) == 0) {
      saver.abandon();
      saver = null;
    } else if (saver.step(random.nextInt(random.nextInt(8) == 0 ? 40 : 4))) {
      assertArrayEquals(stateAtStart, savedSoFar.build().toArray(), "a save between commands");
      saver = null;
      reference.state.reached.add(Feature.SAVED_IN_STEPS);
    }
  }

  /** Carries on with a book restored from this one's saved state. */
  void restore() {
    long[] saved = VisitorResults.saved(book);
    assertTrue(Arrays.equals(saved, VisitorResults.saved(twin)), "equal states are saved alike");
    var in = LongStream.of(saved).iterator();
    book = OrderBook.restore(book.rules(), log, in::nextLong);
    assertTrue(!in.hasNext(), "a restore reads all that was saved");
    assertEquals(List.of(), log.take(), "a restore calls no listener");
    assertTrue(Arrays.equals(saved, VisitorResults.saved(book)), "a restored book is saved alike");
    assertEquals(twin.footprintBytes(), book.footprintBytes(), "equal states are counted alike");
    reference.state.reached.add(Feature.RESTORED);
  }
}

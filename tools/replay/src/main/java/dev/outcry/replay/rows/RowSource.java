package dev.outcry.replay.rows;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream of commands. Each input format implements this. */
public interface RowSource extends AutoCloseable {
  /**
   * The next command, or null at the end.
   *
   * @throws UnreadableInputException if it cannot be read
   */
  @Nullable OrderRow next();

  /** Whether rows can carry a time. */
  boolean isTimed();

  /** The symbol for rows that name none, if the input tells it. */
  default Optional<String> symbol() {
    return Optional.empty();
  }

  /** The price step, if the input tells it. */
  default Optional<BigDecimal> tick() {
    return Optional.empty();
  }

  /** What a person should know about how the input is being read, a sentence each. */
  List<String> notes();

  /** As {@link #notes}, for what is known only once every row has been read. */
  default List<String> lastNotes() {
    return List.of();
  }

  @Override
  void close();
}

package dev.outcry.gateway.routing;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.StreamKey;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One stream of numbered commands, with an {@link InFlightCommands} for each symbol. */
public final class CommandStream {
  /** Receives the matchers' answers to the stream. */
  public interface Listener {
    void answered(Answer answer);

    /** The request with the answer's next number did not run, for lack of money. */
    default void needsMoney(InFlightCommands inFlight, Answer answer) {}

    /** A matcher waits for a number that this gateway was never given. */
    void missing(String symbol, long fromNumber);

    /** A matcher has evicted the stream, and will run no more of it. */
    void forgotten();

    /** Commands for such a partition are kept here until {@link CommandStream#sendWithheld}. */
    default boolean mustWait(int partition) {
      return false;
    }
  }

  private final Router router;
  private final StreamId id;
  private final StreamKey key;
  private final Listener listener;
  private final Map<String, InFlightCommands> inFlightBySymbol = new LinkedHashMap<>();
  private final Set<InFlightCommands> withheld = new LinkedHashSet<>();
  private long unansweredBytes;

  CommandStream(Router router, StreamId id, Listener listener) {
    this.router = router;
    this.id = id;
    this.key = id.toKey();
    this.listener = listener;
  }

  public InFlightCommands inFlight(String symbol, int partition) {
    return inFlightBySymbol.computeIfAbsent(
        symbol, s -> new InFlightCommands(this, s, router.route(partition)));
  }

  public long unansweredBytes() {
    return unansweredBytes;
  }

  /** Stops resending and listening. */
  public void close() {
    inFlightBySymbol.values().forEach(InFlightCommands::abandon);
    router.forget(id, this);
  }

  /** Sends the commands that were withheld, unless their partition must still wait. */
  public void sendWithheld() {
    if (!withheld.isEmpty()) {
      List<InFlightCommands> waited = List.copyOf(withheld);
      withheld.clear();
      waited.forEach(InFlightCommands::resend);
    }
  }

  boolean withholds(InFlightCommands inFlight) {
    boolean waits = listener.mustWait(inFlight.partition());
    if (waits) {
      withheld.add(inFlight);
    }
    return waits;
  }

  boolean hasSolePartition() {
    return router.partitions() == 1;
  }

  StreamKey key() {
    return key;
  }

  void count(int bytes) {
    unansweredBytes += bytes;
  }

  void answered(Answer answer) {
    if (answer.getForgotten()) {
      listener.forgotten();
      return;
    }
    InFlightCommands inFlight = inFlightBySymbol.get(answer.getSymbol());
    if (inFlight != null && !inFlight.answered(answer)) {
      listener.missing(answer.getSymbol(), answer.getNextNumber());
    }
    if (inFlight != null && answer.getNeedsCount() > 0) {
      listener.needsMoney(inFlight, answer);
    }
    listener.answered(answer);
  }
}

package dev.outcry.gateway.routing;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.StreamKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One stream of numbered commands, with an {@link InFlightCommands} for each symbol.
 *
 * <p>A client is held back while its stream, or a partition that it uses, has too much unanswered.
 * But flow control stops a whole stream, so that would let one stalled partition block the client's
 * cancels on all the others. A stalled partition therefore does not count against the stream's
 * window, and further commands for it are queued here, up to a limit, until it has room again.
 */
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

    /**
     * Whether to queue commands for a stalled partition until {@link CommandStream#sendWithheld}.
     */
    default boolean queues() {
      return false;
    }

    /** Commands for such a partition are kept here until {@link CommandStream#sendWithheld}. */
    default boolean mustWait(int partition) {
      return false;
    }
  }

  private static final int WINDOW_BYTES = 512 << 10;
  private static final int QUEUE_BYTES = 16 << 20;
  private static final int GATEWAY_QUEUE_BYTES = 48 << 20;

  /** The stream's unanswered commands in one partition. */
  static final class PartitionWindow {
    final PartitionRoute route;
    long unansweredBytes;

    PartitionWindow(PartitionRoute route) {
      this.route = route;
    }

    boolean isFull() {
      return unansweredBytes >= WINDOW_BYTES || route.isCongested();
    }
  }

  private final Router router;
  private final StreamId id;
  private final StreamKey key;
  private final Listener listener;
  private final Map<String, InFlightCommands> inFlightBySymbol = new LinkedHashMap<>();
  private final Set<InFlightCommands> withheld = new LinkedHashSet<>();
  private final Set<InFlightCommands> queued = new LinkedHashSet<>();
  private final Map<Integer, PartitionWindow> windows = new HashMap<>();
  private long unansweredBytes;
  private long queuedBytes;

  CommandStream(Router router, StreamId id, Listener listener) {
    this.router = router;
    this.id = id;
    this.key = id.toKey();
    this.listener = listener;
  }

  public InFlightCommands inFlight(String symbol, int partition) {
    return inFlightBySymbol.computeIfAbsent(
        symbol, s -> new InFlightCommands(this, s, windowOf(partition)));
  }

  private PartitionWindow windowOf(int partition) {
    return windows.computeIfAbsent(partition, p -> new PartitionWindow(router.route(p)));
  }

  /** Returns whether every command has been answered. */
  public boolean isSettled() {
    return unansweredBytes == 0 && queuedBytes == 0;
  }

  /** Returns whether too much is unanswered in the partitions that are not stalled. */
  public boolean isWindowFull() {
    return unansweredBytes >= WINDOW_BYTES
        && windows.values().stream()
                .filter(window -> !window.route.isStalled())
                .mapToLong(window -> window.unansweredBytes)
                .sum()
            >= WINDOW_BYTES;
  }

  /** Returns whether every partition that the stream has used is stalled. */
  public boolean isWhollyStalled() {
    return windows.values().stream().allMatch(window -> window.route.isStalled());
  }

  public boolean hasQueued() {
    return queuedBytes > 0;
  }

  boolean isQueueFull() {
    return queuedBytes >= QUEUE_BYTES || router.queuedBytes() >= GATEWAY_QUEUE_BYTES;
  }

  /** Stops resending and listening. */
  public void close() {
    inFlightBySymbol.values().forEach(InFlightCommands::abandon);
    router.forget(id, this);
  }

  /** Sends the commands that were withheld or queued, unless their partition must still wait. */
  public void sendWithheld() {
    if (!withheld.isEmpty()) {
      List<InFlightCommands> waited = List.copyOf(withheld);
      withheld.clear();
      waited.forEach(InFlightCommands::resend);
    }
    if (!queued.isEmpty()) {
      queued.removeIf(InFlightCommands::sendQueued);
    }
  }

  boolean withholds(InFlightCommands inFlight) {
    boolean waits = listener.mustWait(inFlight.partition());
    if (waits) {
      withheld.add(inFlight);
    }
    return waits;
  }

  boolean queues() {
    return listener.queues();
  }

  void countQueued(InFlightCommands inFlight, int bytes) {
    if (bytes > 0) {
      queued.add(inFlight);
    }
    queuedBytes += bytes;
    router.countQueued(bytes);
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

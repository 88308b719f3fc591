package dev.outcry.gateway.routing;

import com.google.protobuf.ByteString;
import dev.outcry.codec.CommandEncoder;
import dev.outcry.codec.EncodedRequest;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Exhausted;
import dev.outcry.log.v1.Requests;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One stream's unanswered commands in one symbol.
 *
 * <p>Sequencers acknowledge nothing, and a command can be lost anywhere before the log. So each is
 * kept, and resent in order with the same number, until a matcher's answer shows that it has run.
 * This makes a command run at least once, and the matcher's check of its number at most once.
 */
public final class InFlightCommands {
  /** The value of {@link #nextNumber} until {@link #startAt} gives the first one. */
  public static final long UNSET = 0;

  // A new epoch, a gap or a broken link causes a resend at once. A timeout covers other losses.
  private static final long FIRST_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(2);
  private static final long MAX_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(16);

  private static final Timer ROUND_TRIPS =
      Meters.histogram("gateway.round.trip", "From a command's first sending to its answer");
  private static final Counter RESENT = Meters.counter("gateway.resends", "Commands sent again");

  private static final Counter DELAYED =
      Meters.counter("gateway.funds.delayed", "Stream requests that were paused for a gather");

  private record SentCommand(long first, long end, ByteString encoded, long sentNs) {
    /** Returns about what it takes of the heap. */
    int weight() {
      return encoded.size() + 100;
    }
  }

  private final CommandStream stream;
  private final String symbol;
  private final CommandStream.PartitionWindow window;
  private final PartitionRoute route;
  private final Deque<SentCommand> unanswered = new ArrayDeque<>();

  /** Later commands, which have their numbers and wait for room in a partition that has stalled. */
  private final Deque<SentCommand> queued = new ArrayDeque<>(0);

  private long nextNumber = UNSET;
  private long resentFrom;
  private long timeoutNs = FIRST_TIMEOUT_NS;
  private long overdueAtNs;
  private int unansweredBytes;

  /** The request for which money was last gathered, and how often. */
  private long shortNumber;

  private int timesShort;
  private boolean paused;

  InFlightCommands(CommandStream stream, String symbol, CommandStream.PartitionWindow window) {
    this.stream = stream;
    this.symbol = symbol;
    this.window = window;
    route = window.route;
  }

  /** Returns the number that the next command takes. All below it have run or are on their way. */
  public long nextNumber() {
    return nextNumber;
  }

  public int partition() {
    return route.partition();
  }

  /** Sets the next number, if it is {@link #UNSET}. */
  public void startAt(long number) {
    if (nextNumber == UNSET) {
      nextNumber = number;
    }
  }

  /** Sends a command that takes one number. */
  public void send(Command.Builder command) {
    track(PartitionRoute.encode(stamp(command)), 1);
  }

  /** Sends requests as one command, which takes a number for each. */
  public void send(List<EncodedRequest> requests, Requests lease) {
    Command head = stamp(Command.newBuilder()).build();
    track(CommandEncoder.encode(head, requests, lease), requests.size());
  }

  private Command.Builder stamp(Command.Builder command) {
    command.setSolePartition(stream.hasSolePartition());
    return command.setStream(stream.key()).setSymbol(symbol).setNumber(nextNumber);
  }

  private void track(ByteString encoded, int numbers) {
    var command = new SentCommand(nextNumber, nextNumber + numbers, encoded, System.nanoTime());
    nextNumber += numbers;
    if (mustQueue()) {
      queued.add(command);
      stream.countQueued(this, command.weight());
    } else {
      post(command);
    }
  }

  private boolean mustQueue() {
    return !queued.isEmpty() || (route.isStalled() && window.isFull() && stream.queues());
  }

  /**
   * Sends as many queued commands as the partition has room for, and returns whether that is all.
   */
  boolean sendQueued() {
    while (!queued.isEmpty() && !window.isFull()) {
      SentCommand command = queued.remove();
      stream.countQueued(this, -command.weight());
      post(command);
    }
    return queued.isEmpty();
  }

  private void post(SentCommand command) {
    if (unanswered.isEmpty()) {
      route.watch(this);
      madeProgress();
    }
    unanswered.add(command);
    count(command.encoded().size());
    if (!paused && !stream.withholds(this)) {
      route.post(command.encoded());
    }
  }

  /** Takes an answer, and returns false if it asks for numbers that only the client has. */
  boolean answered(Answer answer) {
    long next = answer.getNextNumber();
    route.progressed();
    while (!unanswered.isEmpty() && unanswered.element().end() <= next) {
      SentCommand answered = unanswered.remove();
      count(-answered.encoded().size());
      ROUND_TRIPS.record(System.nanoTime() - answered.sentNs(), TimeUnit.NANOSECONDS);
      madeProgress();
    }
    if (nextNumber != UNSET) {
      nextNumber = Math.max(nextNumber, next);
    }
    if (unanswered.isEmpty()) {
      route.unwatch(this);
    } else if (answer.getGap() && next < unanswered.element().first()) {
      abandon();
      return false;
    } else if (answer.getGap() && next != resentFrom) {
      // Every command after a lost one reports the same gap, and one resend serves them all.
      resend();
      resentFrom = next;
    }
    return true;
  }

  /**
   * Stops sending while money is gathered for a request, since nothing behind it could run. Returns
   * how often that request has now been short, or 0 if there is nothing to pause for it.
   */
  public int pauseAt(long number) {
    if (paused || unanswered.isEmpty() || number < unanswered.element().first()) {
      return 0;
    }
    paused = true;
    route.count(-unansweredBytes);
    timesShort = number == shortNumber ? timesShort + 1 : 1;
    shortNumber = number;
    return timesShort;
  }

  /** Sends all that has waited, with these marks that make refusals final. */
  public void resume(List<Exhausted> exhausted) {
    paused = false;
    route.count(unansweredBytes);
    if (unanswered.isEmpty()) {
      return;
    }
    long sentNs = unanswered.element().sentNs();
    List<ByteString> waited = unanswered.stream().map(SentCommand::encoded).toList();
    waited.forEach(encoded -> count(-encoded.size()));
    unanswered.clear();
    for (Command.Builder command : PausedCommands.rewrite(waited, shortNumber, exhausted)) {
      int numbers = Math.max(1, command.getRequests().getRequestsCount());
      ByteString encoded = PartitionRoute.encode(command);
      unanswered.add(
          new SentCommand(command.getNumber(), command.getNumber() + numbers, encoded, sentNs));
      count(encoded.size());
      DELAYED.increment(numbers);
    }
    madeProgress();
    postAll();
  }

  void resend() {
    if (postAll()) {
      RESENT.increment(unanswered.size());
    }
  }

  private boolean postAll() {
    if (unanswered.isEmpty() || paused || stream.withholds(this)) {
      return false;
    }
    resentFrom = unanswered.element().first();
    unanswered.forEach(sent -> route.post(sent.encoded()));
    return true;
  }

  void resendIfOverdue(long nowNs) {
    if (overdueAtNs == 0) {
      overdueAtNs = nowNs + timeoutNs;
    } else if (nowNs >= overdueAtNs) {
      timeoutNs = Math.min(MAX_TIMEOUT_NS, timeoutNs * 2);
      overdueAtNs = nowNs + timeoutNs;
      resend();
    }
  }

  /** Stops resending. What has been sent may still run. */
  void abandon() {
    unanswered.forEach(sent -> count(-sent.encoded().size()));
    queued.forEach(command -> stream.countQueued(this, -command.weight()));
    queued.clear();
    unanswered.clear();
    nextNumber = UNSET;
    route.unwatch(this);
  }

  private void madeProgress() {
    timeoutNs = FIRST_TIMEOUT_NS;
    overdueAtNs = 0;
  }

  /** Paused commands leave the partition's window, so that they hold no other stream back. */
  private void count(int bytes) {
    unansweredBytes += bytes;
    window.unansweredBytes += bytes;
    stream.count(bytes);
    route.count(paused ? 0 : bytes);
  }

  /** Returns whether the partition answers, but has too much to do to be given more. */
  public boolean isCongested() {
    return !route.isStalled() && (route.isCongested() || !queued.isEmpty());
  }

  /** Returns whether the partition has stalled, and no more can be queued for it. */
  public boolean isOverflowing() {
    return route.isStalled() && mustQueue() && stream.isQueueFull();
  }

  /** Returns whether a command would go out at once. */
  public boolean hasRoom() {
    return queued.isEmpty() && !window.isFull();
  }
}

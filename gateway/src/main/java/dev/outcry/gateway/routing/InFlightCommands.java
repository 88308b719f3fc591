package dev.outcry.gateway.routing;

import com.google.protobuf.ByteString;
import dev.outcry.codec.CommandEncoder;
import dev.outcry.codec.EncodedRequest;
import dev.outcry.log.v1.Answer;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Requests;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One stream's commands in one symbol, kept in order until a matcher has answered them. */
public final class InFlightCommands {
  /** The next number of a lane that must learn it from its client. */
  public static final long UNSET = 0;

  // A new epoch, a gap or a broken link each cause a resend at once. The timer is for the rest.
  private static final long FIRST_PATIENCE_NS = TimeUnit.SECONDS.toNanos(2);
  private static final long LAST_PATIENCE_NS = TimeUnit.SECONDS.toNanos(16);

  private static final Timer ROUND_TRIPS =
      Meters.histogram("gateway.round.trip", "From a command's first sending to its answer");
  private static final Counter RESENT = Meters.counter("gateway.resends", "Commands sent again");

  private record Flight(long first, long end, ByteString encoded, long sentNs) {}

  private final CommandStream sender;
  private final String symbol;
  private final PartitionRoute route;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private long nextNumber = UNSET;
  private long resentFrom;
  private long patienceNs = FIRST_PATIENCE_NS;
  private long overdueAtNs;

  InFlightCommands(CommandStream sender, String symbol, PartitionRoute route) {
    this.sender = sender;
    this.symbol = symbol;
    this.route = route;
  }

  /** Returns the number that the next command takes. All below it have run or are on their way. */
  public long nextNumber() {
    return nextNumber;
  }

  int partition() {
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
    launch(PartitionRoute.encode(stamp(command)), 1);
  }

  /** Sends requests as one command, which takes a number for each. */
  public void send(List<EncodedRequest> requests, Requests lease) {
    Command head = stamp(Command.newBuilder()).build();
    launch(CommandEncoder.encode(head, requests, lease), requests.size());
  }

  private Command.Builder stamp(Command.Builder command) {
    return command.setStream(sender.key()).setSymbol(symbol).setNumber(nextNumber);
  }

  private void launch(ByteString encoded, int numbers) {
    if (flights.isEmpty()) {
      route.watch(this);
      madeProgress();
    }
    flights.add(new Flight(nextNumber, nextNumber + numbers, encoded, System.nanoTime()));
    nextNumber += numbers;
    count(encoded.size());
    if (!sender.withholds(this)) {
      route.post(encoded);
    }
  }

  /** Takes an answer, and returns false if it asks for numbers that only the client has. */
  boolean answered(Answer answer) {
    long next = answer.getNextNumber();
    while (!flights.isEmpty() && flights.element().end() <= next) {
      Flight answered = flights.remove();
      count(-answered.encoded().size());
      ROUND_TRIPS.record(System.nanoTime() - answered.sentNs(), TimeUnit.NANOSECONDS);
      madeProgress();
    }
    if (nextNumber != UNSET) {
      nextNumber = Math.max(nextNumber, next);
    }
    if (flights.isEmpty()) {
      route.unwatch(this);
    } else if (answer.getGap() && next < flights.element().first()) {
      abandon();
      return false;
    } else if (answer.getGap() && next != resentFrom) {
      // Every command after a lost one reports the same gap, and one resend serves them all.
      resend();
      resentFrom = next;
    }
    return true;
  }

  void resend() {
    if (flights.isEmpty() || sender.withholds(this)) {
      return;
    }
    RESENT.increment(flights.size());
    resentFrom = flights.element().first();
    flights.forEach(flight -> route.post(flight.encoded()));
  }

  void resendIfOverdue(long nowNs) {
    if (overdueAtNs == 0) {
      overdueAtNs = nowNs + patienceNs;
    } else if (nowNs >= overdueAtNs) {
      patienceNs = Math.min(LAST_PATIENCE_NS, patienceNs * 2);
      overdueAtNs = nowNs + patienceNs;
      resend();
    }
  }

  /** Stops resending. What has been sent may still run. */
  void abandon() {
    flights.forEach(flight -> count(-flight.encoded().size()));
    flights.clear();
    nextNumber = UNSET;
    route.unwatch(this);
  }

  private void madeProgress() {
    patienceNs = FIRST_PATIENCE_NS;
    overdueAtNs = 0;
  }

  private void count(int bytes) {
    sender.count(bytes);
    route.count(bytes);
  }

  /** Returns whether the lane's partition has as much unanswered as a gateway will hold. */
  public boolean isCongested() {
    return route.isCongested();
  }
}

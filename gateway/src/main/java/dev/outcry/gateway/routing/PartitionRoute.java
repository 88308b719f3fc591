package dev.outcry.gateway.routing;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.PartitionCommands;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One partition's sequencer address, and its unsent and unanswered commands. */
final class PartitionRoute {
  /** Above this many unanswered bytes, the partition's clients are held back by flow control. */
  private static final int WINDOW_BYTES = 2 << 20;

  private static final int BATCH_BYTES = 256 << 10;
  private static final long TIMER_NS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long TICK_RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final long STALL_NS = TimeUnit.MILLISECONDS.toNanos(500);

  private final int partition;
  private final Set<InFlightCommands> unanswered = new LinkedHashSet<>();
  private final List<ByteString> outgoing = new ArrayList<>();
  private String address = "";
  private long unansweredBytes;
  private boolean mustResend;
  private long resendAtNs;
  private long timerAtNs;
  private long wakeAtNs;
  private long tickAtNs;
  private boolean answered;
  private long answeredAtNs;
  private boolean stalled;

  PartitionRoute(int partition) {
    this.partition = partition;
  }

  static ByteString encode(Command.Builder command) {
    return CommandBatch.newBuilder().addCommands(command).build().toByteString();
  }

  int partition() {
    return partition;
  }

  /** Returns the sequencer's address, which is empty before the partition's first claim. */
  String address() {
    return address;
  }

  /** Switches sequencer and resends, since matchers skip batches from an earlier epoch. */
  void newEpoch(String sequencer) {
    address = sequencer;
    resendAt(0);
  }

  /** Sends nothing until then, and then all that is unanswered. */
  void resendAt(long timeNs) {
    mustResend = true;
    resendAtNs = timeNs;
  }

  /** Asks for a tick at this time, or never if it is 0. Only commands move the log's clock. */
  void wakeAt(long timeNs) {
    if (timeNs != wakeAtNs) {
      wakeAtNs = timeNs;
      tickAtNs = 0;
    }
  }

  void post(ByteString command) {
    outgoing.add(command);
  }

  void watch(InFlightCommands inFlight) {
    unanswered.add(inFlight);
  }

  void unwatch(InFlightCommands inFlight) {
    unanswered.remove(inFlight);
  }

  void count(int bytes) {
    unansweredBytes += bytes;
  }

  boolean isIdle() {
    return unanswered.isEmpty();
  }

  boolean isCongested() {
    return unansweredBytes >= WINDOW_BYTES;
  }

  /** A command has been answered. */
  void progressed() {
    answered = true;
    stalled = false;
  }

  /**
   * Returns whether commands have waited a while with no answer to any. A busy partition answers.
   */
  boolean isStalled() {
    return stalled;
  }

  /** Passes on the commands, resends and clock ticks that are due. */
  void drain(long nowNs, long wallNs, Consumer<PartitionCommands> out) {
    if (answered || unanswered.isEmpty()) {
      answeredAtNs = nowNs;
    }
    answered = false;
    stalled = nowNs - answeredAtNs >= STALL_NS;

    if (address.isEmpty() || (mustResend && nowNs < resendAtNs)) {
      outgoing.clear();
      return;
    }
    if (mustResend) {
      mustResend = false;
      outgoing.clear();
      unanswered.forEach(InFlightCommands::resend);
    }
    if (nowNs >= timerAtNs) {
      timerAtNs = nowNs + TIMER_NS;
      unanswered.forEach(inFlight -> inFlight.resendIfOverdue(nowNs));
    }
    if (wakeAtNs != 0 && wallNs >= wakeAtNs && nowNs >= tickAtNs) {
      tickAtNs = nowNs + TICK_RETRY_NS;
      outgoing.add(ByteString.EMPTY);
    }
    if (!outgoing.isEmpty()) {
      pack(out);
    }
  }

  private void pack(Consumer<PartitionCommands> out) {
    int from = 0;
    int bytes = 0;
    for (int i = 0; i < outgoing.size(); i++) {
      bytes += outgoing.get(i).size();
      if (bytes >= BATCH_BYTES || i == outgoing.size() - 1) {
        ByteString commands = ByteString.copyFrom(outgoing.subList(from, i + 1));
        out.accept(
            PartitionCommands.newBuilder().setPartition(partition).setCommands(commands).build());
        from = i + 1;
        bytes = 0;
      }
    }
    outgoing.clear();
  }
}

package dev.outcry.gateway.memory;

import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.log.v1.Result;
import java.util.concurrent.CompletableFuture;

/** What a gateway knows of one partition's memory. */
final class PartitionMemory {
  final int number;
  MemoryUse use = MemoryUse.getDefaultInstance();

  /** Whether it has yet to answer the start of a transfer. */
  boolean silent;

  /** The log offset of the last snapshot that a matcher has stored. */
  long storedSnapshot;

  boolean askedAboutSnapshot;
  long snapshotAtNs;
  int unstoredSnapshots;

  /** Only a partition under rules 2 tells its use, so no older matcher is sent a command. */
  private boolean known;

  private long mostRoom;

  PartitionMemory(int number) {
    this.number = number;
  }

  /** Returns whether its allowance has changed. */
  boolean update(MemoryUse latest) {
    boolean sameAllowance = latest.getAllowanceBytes() == use.getAllowanceBytes();
    use = latest;
    known = true;
    mostRoom = sameAllowance ? Math.max(mostRoom, room()) : room();
    return !sameAllowance;
  }

  CompletableFuture<Result> send(UnaryCallSender calls, MemoryCommand.Builder command) {
    return calls.call(number, "", Command.newBuilder().setMemory(command));
  }

  boolean isReached() {
    return known && !silent;
  }

  long room() {
    return use.getAllowanceBytes() - use.getUsedBytes();
  }

  /**
   * An eighth is soon enough to top it up before the orders that are on their way fill the rest.
   */
  boolean hasUsedMuchOfItsRoom() {
    return room() < mostRoom - mostRoom / 8;
  }
}

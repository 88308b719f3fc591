package dev.outcry.bench.operations;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.matcher.Engine;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.UUID;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "balances",
    description = {
      "The heap that a matcher's state machine takes for each balance and for each movement id.",
      "The ratio is the bytes of a balance, its account's name included."
    })
public final class BalancesBenchmark extends Subcommand implements Callable<Integer> {
  private static final int MAX_ACCOUNTS = 2_000_000;

  @Option(
      names = "--accounts",
      paramLabel = "N",
      description = "How many have money (default: ${DEFAULT-VALUE}).")
  int accounts = 1_000_000;

  @Override
  public Integer call() {
    Failure.require(
        accounts >= 1000 && accounts <= MAX_ACCOUNTS,
        "--accounts must be from 1000 to " + MAX_ACCOUNTS);
    // Every balance comes from a deposit, which also keeps an id. As many deposits to a single
    // account show what the ids take, and that is subtracted.
    double id = bytesPerDeposit(1);
    double balance = bytesPerDeposit(accounts) - id;

    ResultTable table = new ResultTable(accounts + " accounts, in one partition", "bytes of heap");
    table.add("a balance, with its account's name", balance);
    table.add("a movement's id", id);
    table.print(out(), balance);
    return 0;
  }

  /**
   * Weighs an engine by what dropping it frees. The two readings are moments apart, so little else
   * on the heap can change between them.
   */
  private double bytesPerDeposit(int owners) {
    return (double) (liveBytesWith(deposit(accounts, owners)) - liveBytes()) / accounts;
  }

  private static long liveBytesWith(Engine engine) {
    try {
      return liveBytes();
    } finally {
      Reference.reachabilityFence(engine);
    }
  }

  /** Returns a new engine in which so many accounts have had these deposits. */
  private static Engine deposit(int deposits, int owners) {
    Engine engine = new Engine(events -> {});
    engine.putAsset(Asset.newBuilder().setCode("USD").setScale(2).build());
    Movement.Builder deposit =
        Movement.newBuilder()
            .setKind(MovementKind.MOVEMENT_KIND_DEPOSIT)
            .setAsset("USD")
            .setAmount("1002.5");
    for (int i = 0; i < deposits; i++) {
      // Each name has 16 characters, and each id 36.
      deposit.setAccount("account-" + (10_000_000 + i % owners)).setId(new UUID(i, i).toString());
      RejectReason reason = engine.submit(deposit.build()).getRejectReason();
      if (reason != RejectReason.REJECT_REASON_UNSPECIFIED) {
        throw Failure.failed("a deposit was refused: " + reason);
      }
    }
    return engine;
  }

  /** Reads what the collection left, since threads claim large buffers of the heap right after. */
  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}

package dev.outcry.tests.faults;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Host;
import dev.outcry.tests.cluster.Program;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.cluster.Shell;
import dev.outcry.v1.Asset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The manual's rolling upgrade, from the last release to this build. */
@Command(
    name = "upgrade",
    showDefaultValues = true,
    description = {
      "Upgrades a released cluster one node at a time under load, then compares with a replay and audits.",
      "The ratio is the longest pause over 3 s."
    })
final class UpgradeDrill extends Drill.InFolder {
  private static final Duration TARGET = Duration.ofSeconds(3);
  private static final Duration WARM_UP = Duration.ofSeconds(20);
  private static final Duration DOWN = Duration.ofSeconds(1);

  /** Each mix of old and new nodes trades for this long. */
  private static final Duration SETTLE = Duration.ofSeconds(5);

  @Option(names = "--commit", paramLabel = "COMMIT", description = "The release, to be built.")
  String commit = "3f893a9";

  @Option(
      names = "--released",
      paramLabel = "DIR",
      description = "A checkout of it, to use instead.")
  @Nullable Path released;

  @Option(names = "--rate", paramLabel = "N", description = "Requests a second.")
  int rate = 5000;

  @Override
  double run(Path folder) throws IOException {
    Program next = thisBuild();
    Program old = Program.launchedFrom(released == null ? export(folder) : released.toRealPath());
    var cluster = new Cluster(folder, old, List.of(HEAP), Host::monitored);
    List<Server> broker = List.of(cluster.startBroker());
    // Frequent snapshots make the new matchers start from those of the old.
    try (var exchange = new Exchange(cluster, broker, 2, rate);
        var trial = Trial.withoutMoney(exchange, rate)) {
      trial.meter.awaitTradingFor(WARM_UP);
      exchange.audit();
      var timer = new FaultTimer(trial.meter, exchange::awaitEven, Endpoints.PATIENCE, SETTLE);
      var targets = new Targets();
      for (Role role : List.of(Role.MATCHER, Role.GATEWAY, Role.SEQUENCER)) {
        for (Server node : exchange.all(role)) {
          FaultTimer.Result result = timer.time(ProcessFaults.upgrade(role, next), node, 0, DOWN);
          targets.add(node.name() + ": the old build stops", result.pause(), TARGET);
          targets.add(node.name() + ": the new build starts", result.pauseAtHeal(), TARGET);
        }
      }
      // This is refused until the new rules are in force.
      trial.client.putAsset(Asset.newBuilder().setCode("USD").build());
      printVerdict(trial.judge());
      return targets.worstRatio();
    }
  }

  private Path export(Path folder) throws IOException {
    System.err.println("Building " + commit + "...");
    Path checkout = Files.createDirectory(folder.resolve("released"));
    Shell.run(
        "git -C %1$s archive -o %3$s.tar %2$s; tar -x -f %3$s.tar -C %3$s"
            .formatted(Shell.quote(ROOT), Shell.quote(commit), Shell.quote(checkout)));
    return checkout;
  }
}

package dev.outcry.tests.faults;

import static dev.outcry.sequencer.SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;

import dev.outcry.tests.cluster.Janitor;
import dev.outcry.tests.cluster.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows that a node that is only slow does not set off one failover after another. */
@Command(
    name = "saturation",
    showDefaultValues = true,
    description = {
      "Runs two of each role under load with every core busy and no fault, and counts the sequencers' claims.",
      "The ratio is the longest pause over 1 s."
    })
final class SaturationDrill extends Drill.InFolder {
  private static final Duration TARGET = Duration.ofSeconds(1);

  @Option(names = "--minutes", paramLabel = "N", description = "How long to run.")
  int minutes = 10;

  @Option(
      names = "--busy",
      paramLabel = "N",
      description = "Processes that only spin. Give 0 if something else keeps the cores busy.")
  int busy = 2 * Runtime.getRuntime().availableProcessors();

  @Option(names = "--rate", paramLabel = "N", description = "Requests a second.")
  int rate = 10_000;

  @Option(names = "--brokers", paramLabel = "N", description = "How many brokers.")
  int brokers = 1;

  @Option(names = "--warm-up", paramLabel = "SECONDS", description = "Load before the run.")
  int warmUpSeconds = 30;

  @Override
  double run(Path folder) throws IOException {
    var cluster = cluster(folder, HEAP);
    List<Server> kafka = cluster.startBrokers(brokers);
    try (var exchange = new Exchange(cluster, kafka, 2, DEFAULT_SNAPSHOT_INTERVAL);
        var trial = Trial.withoutMoney(exchange, rate)) {
      trial.meter.awaitTradingFor(Duration.ofSeconds(warmUpSeconds));
      exchange.awaitEven();
      int claims = exchange.countClaims();
      int connections = trial.load.connections();
      Duration longest = saturate(trial.meter);
      print(
          "%d claims, and %d reconnections of the client",
          exchange.countClaims() - claims, trial.load.connections() - connections);
      printVerdict(trial.judge());
      var targets = new Targets();
      targets.add("%d minutes beside %d busy processes".formatted(minutes, busy), longest, TARGET);
      return targets.worstRatio();
    }
  }

  private Duration saturate(PauseMeter meter) throws IOException {
    List<Duration> pauses = new ArrayList<>();
    try (var janitor = new Janitor()) {
      meter.takePause();
      for (int i = 0; i < busy; i++) {
        // It outlives Ctrl-C, so that its id cannot pass to another process before the janitor's
        // turn.
        var spinner = new ProcessBuilder("sh", "-c", "trap '' HUP INT TERM; while :; do :; done");
        janitor.atEnd("kill -9 " + spinner.start().pid());
      }
      for (int minute = 1; minute <= minutes; minute++) {
        meter.awaitTradingFor(Duration.ofMinutes(1));
        pauses.add(meter.takePause());
        print("minute %2d: longest pause %,6d ms", minute, pauses.get(minute - 1).toMillis());
      }
    }
    return Collections.max(pauses);
  }
}

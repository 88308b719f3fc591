package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.history.TestDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Seeded faults on three brokers and two of each role. */
@Command(
    name = "chaos",
    showDefaultValues = true,
    description = {
      "Harms three brokers and two of each role under load, with money that is short, then compares",
      "with a replay and with its own count of the money.",
      "The ratio is the trades heard over those of the replay: any difference fails the run."
    })
final class ChaosDrill extends Drill.InFolder {
  private enum Harm {
    KILL,
    FREEZE,
    STOP,
    KILL_ALL
  }

  private static final int SNAPSHOT_INTERVAL = 1000;
  private static final int FAULTS_PER_DATABASE_CRASH = 5;

  @Option(names = "--faults", paramLabel = "N", description = "How many faults.")
  int faults = 100;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses the faults and the orders.")
  long seed = 1;

  @Option(names = "--rate", paramLabel = "N", description = "Requests a second.")
  int rate = 400;

  @Option(names = "--history", description = "Add PostgreSQL and two recorders, and harm them too.")
  boolean history;

  @Override
  double run(Path folder) throws SQLException {
    if (!history) {
      return run(folder, List.of(), () -> {});
    }
    try (PostgresServer postgres = TestDatabase.startServer()) {
      Runnable crash =
          () -> {
            postgres.crash();
            postgres.start();
          };
      return run(folder, TestDatabase.flags(postgres.newDatabase(), folder), crash);
    }
  }

  private double run(Path folder, List<String> database, Runnable crashDatabase) {
    var cluster = new Cluster(folder);
    try (var exchange =
            new Exchange(cluster, cluster.startBrokers(3), 2, SNAPSHOT_INTERVAL, database);
        var trial = Trial.withMoney(exchange, rate, seed)) {
      Random random = new Random(seed);
      Map<String, Integer> counts = new TreeMap<>();
      for (int fault = 1; fault <= faults; fault++) {
        Role role = exchange.roles().get(random.nextInt(exchange.roles().size()));
        Harm harm = choose(random);
        inflict(trial, harm, role, random.nextInt(DEFAULT_PARTITIONS));
        String name = role + " " + harm.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        counts.merge(name, 1, Integer::sum);
        if (history && fault % FAULTS_PER_DATABASE_CRASH == 0) {
          crashDatabase.run();
          counts.merge("database crash", 1, Integer::sum);
        }
        System.err.printf(
            "%3d  %-18s  longest wait %6d ms%n",
            fault, name, trial.load.takeLongestWait().toMillis());
      }
      Trial.Verdict verdict = trial.judge();
      System.out.print(verdict.audit());
      counts.forEach((name, count) -> print("%-18s %3d", name, count));
      MoneyTrial.Totals money = verdict.money().orElseThrow();
      assertThat(money.moves()).as("moves between partitions").isGreaterThan(10L * faults);
      print(
          "%,d movements, %,d moves between partitions, %,d requests short of money, %,d reconciliations",
          money.movements(), money.moves(), verdict.refusedForMoney(), money.reconciliations());
      print(
          "%d faults, %,d requests, %,d trades: nothing lost or doubled",
          faults, verdict.requests(), verdict.trades());
      return 1;
    }
  }

  private static Harm choose(Random random) {
    return switch (random.nextInt(10)) {
      case 0 -> Harm.KILL_ALL;
      case 1, 2 -> Harm.STOP;
      case 3, 4, 5 -> Harm.KILL;
      default -> Harm.FREEZE;
    };
  }

  /** Only the victim's own role is waited for, so others may still be recovering. */
  private static void inflict(Trial trial, Harm harm, Role role, int partition) {
    switch (harm) {
      case KILL -> trial.kill(trial.serving(role, partition));
      case FREEZE -> trial.freeze(trial.serving(role, partition));
      case STOP -> trial.stop(trial.serving(role, partition));
      case KILL_ALL -> trial.killAll(role);
    }
  }
}

package dev.outcry.bench.exchange;

import dev.outcry.bench.report.ResultTable;
import dev.outcry.cli.Subcommand;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "cost",
    description = {
      "The start time and idle CPU of 'outcry start', and each role's CPU time for a command at",
      "full load, as separate processes. The ratio is the second idle minute's percent of a core."
    })
public final class CostBenchmark extends Subcommand implements Callable<Integer> {
  private static final int COMMANDS = 8_000_000;
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final ResultTable table = new ResultTable("what", "figure");

  @Override
  public Integer call() throws IOException, InterruptedException {
    Servers.build();
    double idlePercent = startAndIdle();
    try (Servers servers = new Servers()) {
      servers.startRoles();
      try (RoundTrip exchange = new SdkRoundTrip(servers)) {
        exchange.flood(COMMANDS);
        Map<String, Duration> before = servers.cpuTimes();
        table.add("commands a second, as five processes", Math.round(exchange.flood(COMMANDS)));
        secondsSince(before, servers)
            .forEach(
                (role, seconds) ->
                    table.add(role + ", CPU microseconds a command", seconds * 1e6 / COMMANDS));
      }
    }
    table.print(out(), idlePercent);
    return 0;
  }

  private double startAndIdle() throws IOException, InterruptedException {
    try (Servers servers = new Servers()) {
      long startNs = System.nanoTime();
      servers.startApart();
      table.add("start, seconds to ready", (System.nanoTime() - startNs) / 1e9);
      // In the first minute, the JIT compiler is still at work on the heartbeats and polls.
      table.add("idle in the first minute, percent of a core", idleMinute(servers));
      double percent = idleMinute(servers);
      table.add("idle in the second, percent of a core", percent);
      return percent;
    }
  }

  private static double idleMinute(Servers servers) throws InterruptedException {
    Map<String, Duration> before = servers.cpuTimes();
    Thread.sleep(MINUTE.toMillis());
    double seconds = Objects.requireNonNull(secondsSince(before, servers).get("start"));
    return 100 * seconds / MINUTE.toSeconds();
  }

  private static Map<String, Double> secondsSince(Map<String, Duration> before, Servers servers) {
    Map<String, Double> spent = new LinkedHashMap<>();
    servers
        .cpuTimes()
        .forEach(
            (name, now) ->
                spent.put(
                    name, now.minus(before.getOrDefault(name, Duration.ZERO)).toNanos() / 1e9));
    return spent;
  }
}

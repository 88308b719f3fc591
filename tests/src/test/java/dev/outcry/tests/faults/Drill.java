package dev.outcry.tests.faults;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.FormatMethod;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Host;
import dev.outcry.tests.cluster.NamespaceNetwork;
import dev.outcry.tests.cluster.Network;
import dev.outcry.tests.cluster.Program;
import dev.outcry.tests.cluster.ProxyNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** A long run on real processes, which {@code tools/bench/run} starts. */
@Command(
    name = "tools/bench/run",
    subcommands = {
      ChaosDrill.class,
      FailoverDrill.class,
      SaturationDrill.class,
      UpgradeDrill.class,
      SoakDrill.class
    })
public final class Drill {
  /** What the drills share: a folder for data and logs, which is kept only after a failure. */
  abstract static class InFolder implements Callable<Integer> {
    static final Path ROOT = Path.of(System.getProperty("outcry.root"));

    /** The launcher lets each heap take half the memory, which a whole cluster cannot share. */
    static final String HEAP = "-Xmx2g";

    /** Runs the drill, and returns its last figure. */
    abstract double run(Path folder) throws IOException, SQLException;

    @Override
    public final Integer call() throws IOException, SQLException {
      Path folder = Files.createTempDirectory("outcry-drill");
      System.err.println("Data and logs are in " + folder + " until the run has passed.");
      double ratio = run(folder);
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      print("ratio=%.2f", ratio);
      return 0;
    }

    static Program thisBuild() {
      return Program.launchedFrom(ROOT);
    }

    /** Returns a cluster on loopback, with the launcher's settings but for the heap. */
    static Cluster cluster(Path folder, String heap) {
      return new Cluster(folder, thisBuild(), List.of(heap), Host::monitored);
    }

    /** Returns a network of namespaces, unless proxies are wanted or are all that is possible. */
    static Network network(Path folder, boolean proxies) {
      Optional<String> obstacle = proxies ? Optional.empty() : NamespaceNetwork.obstacle();
      obstacle.ifPresent(
          cause -> print("Proxies stand in for network namespaces, which need root: %s", cause));
      return proxies || obstacle.isPresent() ? new ProxyNetwork(folder) : new NamespaceNetwork();
    }

    static void printVerdict(Trial.Verdict verdict) {
      print(
          "%s%,d requests, %,d a second, %,d trades: nothing lost or doubled",
          verdict.audit(), verdict.load().requests(), verdict.load().rate(), verdict.trades());
    }

    @FormatMethod
    static void print(String format, Object... values) {
      System.out.println(String.format(Locale.ROOT, format, values));
    }
  }

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Drill() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Drill()).setCaseInsensitiveEnumValuesAllowed(true).execute(arguments));
  }
}

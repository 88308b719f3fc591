package dev.outcry.tests.faults;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** A long run on real processes, which {@code tools/bench/run} starts. */
@Command(
    name = "tools/bench/run",
    subcommands = {ChaosDrill.class, FailoverDrill.class, SoakDrill.class})
public final class Drill {
  /** What the drills share: a folder for data and logs, which is kept only after a failure. */
  abstract static class InFolder implements Callable<Integer> {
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
    System.exit(new CommandLine(new Drill()).execute(arguments));
  }
}

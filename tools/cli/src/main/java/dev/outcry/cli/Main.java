package dev.outcry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING;

import dev.outcry.cli.trade.Arguments;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.bridge.SLF4JBridgeHandler;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The entry point. Commands inherit --help and --version from here. */
@Command(
    name = "outcry",
    description = "An exchange cluster on gRPC and Kafka. Try 'outcry demo'.",
    footer =
        "%nA flag can also be a variable, unless its help says not: --http-port is OUTCRY_HTTP_PORT.",
    synopsisSubcommandLabel = "COMMAND",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    sortSynopsis = false,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT)
public final class Main implements Callable<Integer> {
  @Spec private CommandSpec spec;

  private Main() {}

  public static void main(String[] arguments) {
    // gRPC logs through java.util.logging.
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    // Not System.out, which hides a failed write from checkError.
    var out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    var err = new PrintWriter(System.err, true, UTF_8);
    var exitStatus = new CompletableFuture<Integer>();
    if (CommandGroup.neededFor(List.of(arguments)).stream()
        .allMatch(RunsUntilStopped.class::isAssignableFrom)) {
      interruptOnSignal(exitStatus);
    }
    try {
      exitStatus.complete(run(List.of(arguments), System.getenv(), out, err));
    } finally {
      exitStatus.complete(Failure.FAILED);
    }
    System.exit(exitStatus.join());
  }

  /** Left to itself, the JVM would report a clean stop on SIGTERM as status 143. */
  private static void interruptOnSignal(CompletableFuture<Integer> exitStatus) {
    Thread command = Thread.currentThread();
    Runnable stop =
        () -> {
          if (!exitStatus.isDone()) {
            command.interrupt();
            Runtime.getRuntime().halt(exitStatus.join());
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "outcry-signal"));
  }

  /** Runs one command in this process and returns its exit status. */
  public static int run(
      List<String> arguments, Map<String, String> environment, PrintWriter out, PrintWriter err) {
    var commandLine = new CommandLine(new Main());
    CommandGroup.neededFor(arguments).forEach(commandLine::addSubcommand);
    commandLine.getSubcommands().values().forEach(Arguments::registerConverters);
    commandLine.getHelpSectionMap().remove(SECTION_KEY_COMMAND_LIST_HEADING);
    commandLine.getHelpSectionMap().put(SECTION_KEY_COMMAND_LIST, CommandGroup::describeAll);
    var defaults = new EnvironmentDefaults(environment, arguments);
    var errors = new ErrorLines(defaults);
    int status =
        commandLine
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setDefaultValueProvider(defaults)
            .setParameterExceptionHandler(errors)
            .setExecutionExceptionHandler(errors)
            .execute(arguments.toArray(String[]::new));
    if (commandLine.getOut().checkError() && status == 0) {
      err.println("outcry: standard output was closed or is full, so the output is incomplete");
      status = Failure.FAILED;
    }
    err.flush();
    return status;
  }

  @Override
  public Integer call() {
    spec.commandLine().usage(spec.commandLine().getErr());
    return Failure.WRONG_USAGE;
  }

  /** The version that the build wrote into a resource. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream("version"))) {
        String version = new String(in.readAllBytes(), UTF_8).strip();
        return new String[] {"outcry " + version};
      }
    }
  }
}

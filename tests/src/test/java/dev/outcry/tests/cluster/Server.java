package dev.outcry.tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Suppliers;
import com.google.common.io.MoreFiles;
import dev.outcry.cli.Main;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** An Outcry command as a real process, which a test can harm and start again. */
public final class Server implements Endpoints {
  private static final Supplier<HttpClient> HTTP =
      Suppliers.memoize(() -> HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());

  private final Host host;
  private final List<String> jvmOptions;
  private final List<String> arguments;
  private final Path out;
  private final Path err;
  private Program program;
  private volatile Process process;

  Server(Path logs, Host host, Program program, List<String> jvmOptions, List<String> arguments) {
    this.host = host;
    this.program = program;
    this.jvmOptions = Stream.concat(jvmOptions.stream(), host.jvmOptions().stream()).toList();
    this.arguments = arguments;
    out = Path.of(logs + ".out");
    err = Path.of(logs + ".err");
    process = spawn();
  }

  /** Starts it again as it was first started. It must have ended. Does not wait. */
  public Server restart() {
    assertThat(isAlive()).as("%s is still running", this).isFalse();
    process = spawn();
    return this;
  }

  /** As {@link #restart}, with another build from now on. */
  public Server restartAs(Program other) {
    program = other;
    return restart();
  }

  /** Returns the name of its log files. */
  public String name() {
    return MoreFiles.getNameWithoutExtension(out);
  }

  public Host host() {
    return host;
  }

  /** Asks its health check. Without an HTTP port, a server is ready once it has said so. */
  public boolean isReady() {
    return !readyLine().contains(" http=") || get("/health/ready").statusCode() == 200;
  }

  /** Returns the sum of a metric over all its labels. */
  public double metric(String name) {
    return get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private HttpResponse<String> get(String path) {
    var request = HttpRequest.newBuilder(URI.create("http://" + http() + path)).timeout(PATIENCE);
    return HTTP.get().sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  /** Returns the CPU time that its latest run has used. */
  public Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  public Server awaitReady() {
    readyLine();
    return this;
  }

  @Override
  public String readyLine() {
    await(this + " ready")
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .until(() -> !isAlive() || Endpoints.readyLineIn(read(out)).isPresent());
    return Endpoints.readyLineIn(read(out))
        .orElseThrow(() -> new AssertionError(this + " ended before it was ready:\n" + log()));
  }

  /** As kill -9. Returns once the process is gone. */
  public Server kill() {
    process.destroyForcibly();
    exitStatus(process);
    return this;
  }

  /** Freezes it with SIGSTOP. */
  public void pause() {
    signal("STOP");
  }

  public void resume() {
    signal("CONT");
  }

  /** Sends SIGTERM and waits for the end. */
  public Run stop() {
    process.destroy();
    return awaitExit();
  }

  public Run awaitExit() {
    return new Run(exitStatus(process), output(), log());
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public void assertAlive() {
    assertThat(isAlive()).as(() -> this + " has ended:\n" + log()).isTrue();
  }

  /** Has the JVM collect its garbage, and returns the size of what is left. */
  public long liveHeapBytes() {
    Path histogram = Path.of(out + ".heap");
    var jcmd = new ProcessBuilder(jdkTool("jcmd"), String.valueOf(pid()), "GC.class_histogram");
    assertThat(exitStatus(start(jcmd.redirectOutput(histogram.toFile())))).isZero();
    // It ends with the total.
    String text = read(histogram).strip();
    return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
  }

  public long pid() {
    return process.pid();
  }

  /** Standard output of the latest run. */
  public String output() {
    return read(out);
  }

  /** Standard error of every run. */
  public String log() {
    return read(err);
  }

  @Override
  public String toString() {
    return "outcry " + String.join(" ", arguments);
  }

  /** The command line that runs Outcry from the tests' own classes. */
  public static List<String> commandLine(
      List<String> jvmOptions, Path scratch, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(jdkTool("java"));
    command.add("@" + Path.of(System.getProperty("outcry.root"), "config", "jvm.options"));
    command.addAll(jvmOptions);
    command.add("-Xmx512m");
    if (Runtime.version().feature() >= 23) {
      command.add("--sun-misc-unsafe-memory-access=allow");
      command.add("--enable-native-access=ALL-UNNAMED");
    }
    command.add("-Djava.io.tmpdir=" + scratch);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(arguments);
    return command;
  }

  private Process spawn() {
    List<String> command = new ArrayList<>(host.prefix());
    command.addAll(program.commandLine(jvmOptions, out.getParent(), arguments));
    var builder =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(ProcessBuilder.Redirect.appendTo(err.toFile()));
    builder.environment().keySet().removeIf(name -> name.matches("OUTCRY_.*|.*JAVA.*_OPTIONS"));
    // A matcher's port is not given by its flag, which a released matcher would refuse.
    host.ports().stream()
        .limit(1)
        .forEach(port -> builder.environment().put("OUTCRY_LINK_PORT", port.toString()));
    return start(builder);
  }

  private static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private void signal(String name) {
    Process kill = start(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()));
    assertThat(exitStatus(kill)).as("SIG%s to %s", name, this).isZero();
  }

  private int exitStatus(Process ending) {
    Process ended =
        ending.onExit().completeOnTimeout(ending, PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    assertThat(ended.isAlive()).as("%s has not ended:%n%s", this, log()).isFalse();
    return ended.exitValue();
  }

  private static Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

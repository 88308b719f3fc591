package dev.outcry.tests.deploy;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Runs any programs in one folder, as a user's shell would. Closing kills whatever is left. */
public final class Programs implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("outcry.root"));

  private final Path folder;
  private final List<Program> started = new CopyOnWriteArrayList<>();
  private final Thread reaper = new Thread(() -> started.forEach(Program::kill));

  Programs(Path folder) {
    this.folder = folder;
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  public static Optional<Path> onPath(String tool) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(directory -> Path.of(directory, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Unpacks the archive that this build made, and returns its top folder. */
  Path unpackDistribution() {
    Path archive = Path.of(System.getProperty("outcry.archive"));
    start("tar", "-xzf", archive).awaitExit().lines();
    return folder.resolve(archive.getFileName().toString().replace(".tar.gz", ""));
  }

  /** Runs a class or a source file, on the tests' class path. */
  Program java(Object... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    List<Object> command = new ArrayList<>(List.of(java));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    return start(Map.of(), command);
  }

  Program start(Object... command) {
    return start(Map.of(), List.of(command));
  }

  Program start(Map<String, String> environment, List<?> command) {
    Path out = folder.resolve(started.size() + ".out");
    Path err = folder.resolve(started.size() + ".err");
    var builder =
        new ProcessBuilder(command.stream().map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(name -> name.matches("OUTCRY_.*|.*JAVA.*_OPT.*"));
    variables.put("JAVA_HOME", System.getProperty("java.home"));
    variables.put("JDK_JAVA_OPTIONS", String.join(" ", Cluster.QUICK_START));
    variables.putAll(environment);
    try {
      var program = new Program(builder.start(), out, err);
      started.add(program);
      return program;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    started.forEach(Program::kill);
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One process, and the files that take its output. */
  record Program(Process process, Path out, Path err) implements Endpoints {
    /** Waits for a line that starts so, and returns it. */
    String awaitLine(String start) {
      await(start).atMost(PATIENCE).until(() -> !process.isAlive() || line(start).isPresent());
      return line(start).orElseThrow(() -> new AssertionError("ended early:\n" + read(err)));
    }

    @Override
    public String readyLine() {
      return awaitLine("ready");
    }

    /** The whole lines printed so far. */
    List<String> lines() {
      String text = read(out);
      return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    }

    void assertAlive() {
      assertThat(process.isAlive()).as(() -> "ended early:\n" + read(err)).isTrue();
    }

    Run awaitExit() {
      await().atMost(PATIENCE).until(() -> !process.isAlive());
      return new Run(process.exitValue(), read(out), read(err));
    }

    void kill() {
      process.destroyForcibly().onExit().join();
    }

    private Optional<String> line(String start) {
      return lines().stream().filter(line -> line.startsWith(start)).findFirst();
    }
  }
}

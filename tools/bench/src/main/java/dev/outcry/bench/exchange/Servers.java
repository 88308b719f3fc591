package dev.outcry.bench.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.directory.DirectoryLog;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.server.Exchange;
import dev.outcry.server.ExchangeSettings;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Servers on free loopback ports and a temporary folder, for as long as a benchmark runs. */
final class Servers implements AutoCloseable {
  private static final Pattern ADDRESS = Pattern.compile("(\\w+)=(\\S+)");

  private final Path data = Files.createTempDirectory("outcry-bench");
  private final Map<String, String> addresses = new HashMap<>();
  private final Map<String, Process> processes = new LinkedHashMap<>();
  private final Deque<Runnable> stops = new ArrayDeque<>();

  Servers() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** Runs a whole exchange in this JVM. Clients and Kafka are still reached through sockets. */
  void startHere(int partitions, boolean recording) {
    Exchange exchange;
    try {
      ExchangeSettings settings = ExchangeSettings.of(data).withPartitions(partitions);
      exchange = Exchange.start(recording ? settings : settings.withoutHistory());
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw Failure.failed("a server did not start: " + e.getMessage());
    }
    stops.push(exchange::close);
    addresses.put("grpc", exchange.grpcAddress());
    addresses.put("kafka", exchange.kafkaAddress());
  }

  /** Runs a whole exchange as one process of its own. */
  void startApart() throws IOException {
    launch(List.of("start", "--data=" + data, "--port=0", "--kafka-port=0", "--http-port=0"));
  }

  /** Runs the broker and one node of each role as four processes. */
  void startRoles() throws IOException {
    launch(List.of("broker", "--data", data.toString(), "--port", "0"));
    launch(List.of("matcher", "--kafka", kafka()));
    launch(List.of("sequencer", "--kafka", kafka(), "--port", "0"));
    launch(List.of("gateway", "--kafka", kafka(), "--port", "0"));
  }

  /** Runs a recorder as a process of its own, with these JVM options. */
  void startRecorder(DatabaseSettings database, String javaOptions) throws IOException {
    launch(
        List.of("recorder", "--kafka", kafka(), "--history", database.url()),
        Map.of("OUTCRY_HISTORY_PASSWORD", database.password(), "JAVA_OPTS", javaOptions));
  }

  /** Has the launcher build, if it must, so that a start that follows is only a start. */
  static void build() throws IOException, InterruptedException {
    launcher(List.of("--version"))
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
  }

  private static ProcessBuilder launcher(List<String> arguments) {
    List<String> command = new ArrayList<>(arguments);
    command.add(0, Path.of(System.getProperty("outcry.root", "."), "outcry").toString());
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Such a variable could point a server at a real exchange.
    builder.environment().keySet().removeIf(name -> name.startsWith("OUTCRY_"));
    return builder;
  }

  private void launch(List<String> arguments) throws IOException {
    launch(arguments, Map.of());
  }

  private void launch(List<String> arguments, Map<String, String> variables) throws IOException {
    ProcessBuilder launcher = launcher(arguments);
    launcher.environment().putAll(variables);
    Process process = launcher.start();
    processes.put(arguments.get(0), process);
    stops.push(
        () -> {
          process.destroy();
          process.onExit().join();
        });
    String line = process.inputReader(UTF_8).readLine();
    if (line == null || !line.startsWith("ready")) {
      throw Failure.failed("a server did not start");
    }
    ADDRESS.matcher(line).results().forEach(pair -> addresses.put(pair.group(1), pair.group(2)));
  }

  String kafka() {
    return Objects.requireNonNull(addresses.get("kafka"));
  }

  String grpc() {
    return Objects.requireNonNull(addresses.get("grpc"));
  }

  /** Returns a new client, for the caller to close. */
  OutcryClient connect() {
    return OutcryClient.builder()
        .gateways(List.of(grpc()))
        .timeout(Duration.ofMinutes(1))
        .connect();
  }

  /** Fails unless these instruments are on as many different partitions as they can be. */
  void requireSpread(List<Instrument> instruments) {
    try (var journal = KafkaJournal.openExisting(JournalSettings.of(kafka()));
        var log = new DirectoryLog(journal)) {
      log.refresh();
      List<Integer> partitions =
          instruments.stream()
              .map(Instrument::getSymbol)
              .map(log.directory()::partitionOf)
              .toList();
      if (Set.copyOf(partitions).size() < Math.min(instruments.size(), journal.partitions())) {
        throw Failure.failed("the symbols are not spread out, but on partitions " + partitions);
      }
    }
  }

  /** Returns where each partition's commands end. */
  List<Long> logEnds() {
    try (var journal = KafkaJournal.openExisting(JournalSettings.of(kafka()));
        LogScanner scanner = journal.scanner()) {
      return scanner.ends(Topic.COMMANDS, journal.partitions());
    }
  }

  /** Returns the CPU time of each process so far, by its command. This one is the client. */
  Map<String, Duration> cpuTimes() {
    Map<String, Duration> times = new LinkedHashMap<>();
    processes.forEach((name, process) -> times.put(name, cpuTime(process.toHandle())));
    times.put("client", cpuTime(ProcessHandle.current()));
    return times;
  }

  private static Duration cpuTime(ProcessHandle process) {
    return process
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> Failure.failed("this system tells no CPU times"));
  }

  @Override
  public synchronized void close() {
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
    try {
      if (Files.exists(data)) {
        MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw Failure.failed("cannot remove " + data + ": " + e.getMessage());
    }
  }
}

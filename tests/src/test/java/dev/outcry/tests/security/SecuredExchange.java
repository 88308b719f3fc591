package dev.outcry.tests.security;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.cli.Main;
import dev.outcry.client.OutcryClient;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.broker.BrokerSettings;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Nodes in this process, with TLS, mutual TLS, and a broker that wants a SASL password. It fails a
 * test class that has led them to log a secret.
 */
final class SecuredExchange implements BeforeAllCallback, AfterAllCallback {
  static final String PASSWORD = "kafka-pass-7f3a";
  static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"outcry\" password=";

  Path folder;
  Identity api;
  Identity cluster;
  Endpoints sequencer;
  final Map<String, String> environment = new HashMap<>();
  private final List<String> secrets = new ArrayList<>();
  private final List<StringWriter> outputs = new ArrayList<>();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final List<Thread> nodes = new ArrayList<>();
  private PrintStream standardError;
  private Broker broker;

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    standardError = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    folder = Files.createTempDirectory("outcry-test");
    api = Identity.make(folder, "api", "ip:127.0.0.1");
    cluster = Identity.make(folder, "cluster", "dns:outcry-sequencer");
    String login = LOGIN + "\"" + PASSWORD + "\"";
    Map<String, String> sasl =
        Map.of(
            "listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "inter.broker.listener.name", "PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "listener.name.plaintext.plain.sasl.jaas.config",
                login + " user_outcry=\"" + PASSWORD + "\";");
    broker = Broker.start(BrokerSettings.of(folder.resolve("kafka"), sasl));
    environment.put("OUTCRY_KAFKA", broker.address());
    environment.put("OUTCRY_KAFKA_CONFIG", kafkaConfig(folder, login + ";").toString());
    environment.put("OUTCRY_PARTITIONS", "1");
    environment.put("OUTCRY_SESSION_TIMEOUT_MS", "20000");
    environment.put("OUTCRY_PORT", "0");
    environment.put("OUTCRY_HTTP_PORT", "0");
    environment.put("OUTCRY_TLS_CERT", api.certificate().toString());
    environment.put("OUTCRY_TLS_KEY", api.key().toString());
    environment.put("OUTCRY_TLS_CA", api.certificate().toString());
    environment.put("OUTCRY_CLUSTER_CERT", cluster.certificate().toString());
    environment.put("OUTCRY_CLUSTER_KEY", cluster.key().toString());
    environment.put("OUTCRY_CLUSTER_CA", cluster.certificate().toString());
    sequencer = start("sequencer");
    start("matcher");
  }

  @Override
  public void afterAll(ExtensionContext context) throws Exception {
    try {
      stop();
    } finally {
      System.setErr(standardError);
    }
    secrets.add(PASSWORD);
    secrets.add(Files.readAllLines(api.key()).get(1));
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    assertThat(log.toString(UTF_8) + outputs).contains("owns partitions").doesNotContain(secrets);
  }

  /** Starts a gateway that lists {@link Gold}, and waits until it is ready. */
  Endpoints startGateway(String... flags) throws IOException {
    Path listing = Files.writeString(folder.resolve("list.yaml"), Gold.LISTING);
    List<String> words = new ArrayList<>(List.of("gateway", "--instruments=" + listing));
    words.addAll(List.of(flags));
    Endpoints gateway = start(words.toArray());
    gateway.readyLine();
    return gateway;
  }

  /** Starts a recorder on SQLite, and returns the flag that names its database. */
  String startRecorder() {
    String history = "--history=jdbc:sqlite:" + folder.resolve("history.db");
    start("recorder", history).readyLine();
    return history;
  }

  static Path kafkaConfig(Path folder, String login) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "kafka", ".properties"),
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=" + login);
  }

  /** Returns at once. Asking for an address waits for it. */
  private Endpoints start(Object... arguments) {
    var output = new StringWriter();
    var printer = new PrintWriter(output);
    List<String> words = Arrays.stream(arguments).map(String::valueOf).toList();
    Map<String, String> variables = Map.copyOf(environment);
    Thread node = new Thread(() -> Main.run(words, variables, printer, printer));
    nodes.add(0, node);
    outputs.add(output);
    node.start();
    return () -> {
      await()
          .atMost(PATIENCE)
          .until(() -> !node.isAlive() || Endpoints.readyLineIn(output.toString()).isPresent());
      return Endpoints.readyLineIn(output.toString()).orElseThrow(() -> new AssertionError(output));
    };
  }

  Run run(Object... arguments) {
    return Run.outcryWith(environment, arguments);
  }

  /** Makes a key, which is a trader's if it has accounts. */
  String key(String role, String... accounts) {
    Run run =
        accounts.length == 0
            ? run("keys", "create", "--role", role)
            : run("keys", "create", "--role", role, "--account", String.join(",", accounts));
    secrets.add(run.lines().get(0));
    return run.lines().get(0);
  }

  /** A client with no key. */
  OutcryClient connect(Endpoints gateway) {
    return OutcryClient.builder()
        .gateways(List.of(gateway.grpc()))
        .tls(api.certificate())
        .timeout(PATIENCE)
        .connect();
  }

  private void stop() throws InterruptedException {
    nodes.forEach(Thread::interrupt);
    for (Thread node : nodes) {
      node.join();
    }
    broker.close();
  }
}

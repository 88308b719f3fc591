package dev.outcry.tests.cluster;

import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.outcry.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** A server command on a thread of the tests' own JVM. */
public final class InProcess implements Endpoints, AutoCloseable {
  private final StringWriter output = new StringWriter();
  private final Thread server;

  /** Returns once the server is ready, or has ended. */
  public InProcess(Map<String, String> environment, Object... arguments) {
    List<String> command = Run.words(arguments);
    var printer = new PrintWriter(output);
    server = new Thread(() -> Main.run(command, environment, printer, printer), command.get(0));
    server.setDaemon(true);
    server.start();
    await()
        .atMost(PATIENCE)
        .until(() -> !server.isAlive() || Endpoints.readyLineIn(output()).isPresent());
  }

  /** Standard output and standard error, together. */
  public String output() {
    return output.toString();
  }

  @Override
  public String readyLine() {
    return Endpoints.readyLineIn(output())
        .filter(line -> server.isAlive())
        .orElseThrow(() -> new AssertionError("the server has ended: " + output));
  }

  @Override
  public void close() {
    server.interrupt();
    Uninterruptibles.joinUninterruptibly(server);
  }
}

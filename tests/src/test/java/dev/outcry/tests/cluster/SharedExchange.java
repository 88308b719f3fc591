package dev.outcry.tests.cluster;

import com.google.common.base.Suppliers;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * One {@code outcry start} inside the tests' JVM, started on first use. Tests keep apart by using
 * symbols and accounts of their own.
 */
public final class SharedExchange implements Endpoints {
  private static final Supplier<SharedExchange> INSTANCE = Suppliers.memoize(SharedExchange::new);
  private static final AtomicInteger NAMES = new AtomicInteger();

  private final Path data;
  private final InProcess server;

  private SharedExchange() {
    try {
      data = Files.createTempDirectory("outcry-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> command =
        new ArrayList<>(Run.words("start", "--partitions", 8, "--port", 0, "--http-port", 0));
    // Testcontainers removes the container when this JVM has ended.
    command.addAll(
        DockerKafka.startIfAsked()
            .map(
                kafka ->
                    Run.words(
                        "--kafka",
                        kafka.address(),
                        "--history",
                        "jdbc:sqlite:" + data.resolve("history.db")))
            .orElse(Run.words("--data", data, "--kafka-port", 0)));
    server = new InProcess(Map.of(), command.toArray());
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
  }

  public static SharedExchange get() {
    return INSTANCE.get();
  }

  /** A symbol or account name that no other test has. */
  public static String unique(String prefix) {
    return prefix + "-" + NAMES.incrementAndGet();
  }

  @Override
  public String readyLine() {
    return server.readyLine();
  }

  private void stop() {
    try {
      server.close();
      MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }
}

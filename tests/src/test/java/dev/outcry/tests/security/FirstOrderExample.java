package dev.outcry.tests.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Compiles examples/first-order, and runs it in this process. It captures standard output. */
final class FirstOrderExample implements AutoCloseable {
  private static final Path SOURCE =
      Path.of(
          System.getProperty("outcry.root"),
          "examples/first-order/src/main/java/dev/outcry/examples/FirstOrder.java");

  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream standardOutput = System.out;
  private final URLClassLoader loader;
  private final Class<?> example;

  FirstOrderExample(Path classes) throws IOException, ClassNotFoundException {
    String[] arguments = {"-proc:none", "-d", classes.toString(), SOURCE.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
    example = loader.loadClass("dev.outcry.examples.FirstOrder");
    System.setOut(new PrintStream(printed, true, UTF_8));
  }

  /** Runs the whole program, and returns what it printed. */
  List<String> run(Object... arguments) throws ReflectiveOperationException {
    printed.reset();
    Object words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    example.getMethod("main", String[].class).invoke(null, words);
    return lines();
  }

  /** Runs only the part that places the order, and returns what it printed. */
  List<String> buy(Account account, Market market, String quantity, String price)
      throws ReflectiveOperationException {
    Method buy =
        example.getDeclaredMethod("buy", Account.class, Market.class, String.class, String.class);
    buy.setAccessible(true);
    printed.reset();
    buy.invoke(null, account, market, quantity, price);
    return lines();
  }

  List<String> lines() {
    return printed.toString(UTF_8).lines().toList();
  }

  @Override
  public void close() throws IOException {
    System.setOut(standardOutput);
    loader.close();
  }
}

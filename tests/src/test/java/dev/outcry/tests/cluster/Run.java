package dev.outcry.tests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A command that has run to its end, and what it printed. */
public record Run(int status, String out, String err) {
  /** Runs a command in this process. An argument may be a path, a number or any other value. */
  public static Run outcry(Object... arguments) {
    return outcryWith(Map.of(), arguments);
  }

  public static Run outcryWith(Map<String, String> environment, Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Main.run(words(arguments), environment, new PrintWriter(out), new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }

  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toList();
  }

  /** The lines of standard output, of a command that must have succeeded. */
  public List<String> lines() {
    assertThat(status).as("exit status, after: %s", err).isZero();
    return out.lines().toList();
  }

  /** The only line on standard error, of a command that must have ended with this status. */
  public String errorLine(int expectedStatus) {
    assertThat(status).as("exit status, after: %s", err).isEqualTo(expectedStatus);
    assertThat(err.lines()).hasSize(1);
    return err.strip();
  }
}

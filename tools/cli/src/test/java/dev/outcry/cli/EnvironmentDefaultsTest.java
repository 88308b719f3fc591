package dev.outcry.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Option;

class EnvironmentDefaultsTest {
  @Test
  void variablesStandInForFlags() {
    Flags flags = parse(Map.of("OUTCRY_DATA_DIR", "/a/${b}", "OUTCRY_FSYNC", "1"));

    assertThat(flags.data).isEqualTo("/a/${b}");
    assertThat(flags.fsync).isTrue();
  }

  @Test
  void flagsWinOverVariables() {
    Flags flags =
        parse(Map.of("OUTCRY_DATA_DIR", "a", "OUTCRY_FSYNC", "true"), "--data-dir=b", "--fsync");

    assertThat(flags.data).isEqualTo("b");
    assertThat(flags.fsync).isTrue();
  }

  private static Flags parse(Map<String, String> environment, String... arguments) {
    var flags = new Flags();
    new CommandLine(flags)
        .setDefaultValueProvider(new EnvironmentDefaults(environment, List.of(arguments)))
        .parseArgs(arguments);
    return flags;
  }

  private static final class Flags {
    @Option(names = "--data-dir", required = true)
    private String data;

    @Option(names = "--fsync")
    private boolean fsync;
  }
}

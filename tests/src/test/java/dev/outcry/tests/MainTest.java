package dev.outcry.tests;

import static dev.outcry.tests.cluster.Run.outcry;
import static dev.outcry.tests.cluster.Run.outcryWith;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @Test
  void printsItsVersion() {
    assertThat(outcry("--version").lines()).singleElement().asString().matches("outcry \\d+\\..+");
  }

  @Test
  void everyCommandHasHelp() {
    List<String> commands =
        outcry("--help").lines().stream()
            .filter(line -> line.matches("  [a-z][a-z-]+ .*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();

    assertThat(commands).contains("demo", "start", "broker", "sequencer", "matcher", "gateway");
    for (String command : commands) {
      assertThat(outcry(command, "--help").lines())
          .anyMatch(l -> l.startsWith("Usage: outcry " + command));
    }
  }

  @Test
  void noCommandIsWrongUsage() {
    Run run = outcry();

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("Usage: outcry");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          strat                                         | Unknown command: 'strat' (did you mean
          broker                                        | Missing required option: '--data=DIR'
          broker --port 70000                           | '70000' is not a port
          broker --data absent --node-id 2              | the node id must be from 1 to 1
          matcher --kafka 127.0.0.1                     | '127.0.0.1' is not HOST:PORT
          matcher --kafka NOWHERE,                      | '' is not HOST:PORT
          matcher --kafka NOWHERE --partitions 0        | must be from 1 to 1024, not 0
          matcher --kafka NOWHERE --kafka-config absent | absent: no such file
          gateway --kafka NOWHERE --instruments absent  | absent: no such file
          start --snapshot-interval 0                   | '0' is not a whole number above zero
          start --http-port 0                           | give --data DIR
          """)
  void aMistakeGetsOneLine(String command, String expected) {
    String line = command.replace("NOWHERE", Cluster.freeAddresses(1).get(0));

    assertThat(outcryWith(ownPorts(), (Object[]) line.split(" ")).errorLine(2)).contains(expected);
  }

  @Test
  void anErrorKeepsControlCharactersFromTheTerminal() {
    assertThat(outcry("broker", "--port", "1\n\033[2J").errorLine(2)).contains("'1 ?[2J'");
  }

  @Test
  void aBadVariableIsNamed() {
    assertThat(outcryWith(Map.of("OUTCRY_HTTP_PORT", "web"), "broker").errorLine(2))
        .contains("'web' is not a port", "OUTCRY_HTTP_PORT");
  }

  @Test
  void anImagesVersionVariableIsNotTheVersionFlag() {
    assertThat(outcryWith(Map.of("OUTCRY_VERSION", "1"), "broker").errorLine(2)).contains("--data");
  }

  /** Keeps a command that wrongly starts away from any exchange on the usual ports. */
  private static Map<String, String> ownPorts() {
    return Map.of("OUTCRY_PORT", "0", "OUTCRY_KAFKA_PORT", "0");
  }
}

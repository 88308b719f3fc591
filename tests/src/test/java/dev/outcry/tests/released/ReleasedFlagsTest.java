package dev.outcry.tests.released;

import static dev.outcry.tests.cluster.Run.outcry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Users' scripts name these. Add a new command or flag to the list, and never take one away. */
class ReleasedFlagsTest {
  private static final Pattern COMMAND = Pattern.compile("  ([a-z][a-z-]+)  .*");
  private static final Pattern FLAG = Pattern.compile("  (?:-\\w, |    )(--[a-z-]+).*");

  @Test
  void everyCommandHasTheFlagsThatWereReleased() throws IOException {
    assertThat(describe(""))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/released/flags.txt")));
  }

  /** Returns a line for the command and for each one under it. */
  private static List<String> describe(String command) {
    List<String> help = outcry((Object[]) (command + " --help").strip().split(" ")).lines();
    String flags =
        names(FLAG, help).stream()
            .filter(flag -> command.isEmpty() || !flag.matches("--help|--version"))
            .sorted()
            .collect(Collectors.joining(" "));
    List<String> lines = new ArrayList<>(List.of(("outcry" + command + " " + flags).strip()));
    names(COMMAND, help).forEach(below -> lines.addAll(describe(command + " " + below)));
    return lines;
  }

  private static List<String> names(Pattern row, List<String> help) {
    return help.stream().map(row::matcher).filter(Matcher::matches).map(m -> m.group(1)).toList();
  }
}

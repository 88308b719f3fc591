package dev.outcry.book.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.book.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs the examples in docs/reference/rules.md. */
class RuleBookTest {
  private static final Path ROOT = Path.of(System.getProperty("outcry.root"));

  @TestFactory
  Stream<DynamicTest> everyExampleRunsAsPrinted() throws IOException {
    List<String> examples = blocks("orders");
    assertThat(examples).isNotEmpty();
    return examples.stream()
        .map(
            text ->
                DynamicTest.dynamicTest(
                    text.lines().findFirst().orElseThrow(), () -> RuleScript.check(text)));
  }

  @Test
  void theLibraryExampleIsCompiledCodeAndPrintsWhatThePageSays() throws IOException {
    Path source = ROOT.resolve("book/src/test/java/dev/outcry/book/model/LibraryExample.java");
    assertThat(Files.readString(source)).containsIgnoringWhitespaces(blocks("java").get(0));

    var printed = new ByteArrayOutputStream();
    LibraryExample.run(new PrintStream(printed, true, UTF_8));
    assertThat(page()).contains("It prints `" + printed.toString(UTF_8).strip() + "`");
  }

  @Test
  void everyReasonForRejectionIsExplained() throws IOException {
    assertThat(page())
        .contains(
            EnumSet.complementOf(EnumSet.of(Verdict.ACCEPTED)).stream()
                .map(verdict -> "`" + verdict + "`")
                .toList());
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
        .matcher(page())
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private static String page() throws IOException {
    return Files.readString(ROOT.resolve("docs/reference/rules.md"));
  }
}

package dev.outcry.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HistoryFormatTest {
  @Test
  void jsonSpellsAllButPrintableAsciiAsLowerCaseHex() {
    var text = new StringWriter();

    new HistoryFormat(new PrintWriter(text), true).write(Map.of("key", "a/< ~\"\\\n\t\033\177ë😀"));

    assertThat(text)
        .hasToString(
            "{\"key\":\"a/< ~\\u0022\\u005c\\u000a\\u0009\\u001b\\u007f\\u00eb\\ud83d\\ude00\"}\n");
  }
}

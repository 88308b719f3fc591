package dev.outcry.replay.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class TableWriterTest {
  private final StringWriter text = new StringWriter();
  private final TableWriter table = new TableWriter(new PrintWriter(text), "NAME", "AMOUNT");

  @Test
  void aLongTableIsPrintedAsItGoesUnderOneHeading() {
    for (int i = 0; i < 1000; i++) {
      table.row("abcdef", i);
    }
    assertThat(text.toString().lines()).hasSize(1001).startsWith("NAME    AMOUNT");
    table.row("", 7);
    table.flush();
    assertThat(text.toString().lines()).hasSize(1002).endsWith("abcdef     999", "             7");
  }

  @Test
  void numbersArePlainAndTextCannotSteerATerminal() {
    table.row("\033[2J", new BigDecimal("1E-8"));
    table.flush();
    assertThat(text.toString().lines()).endsWith("\\u001b[2J  0.00000001");
  }
}

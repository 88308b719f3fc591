package dev.outcry.replay.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void textCannotBecomeAFormula() {
    assertThat(row("=1+1", "+1", "-1+1", "@SUM(A1)", "a;=1", "\t=1"))
        .isEqualTo("'=1+1,'+1,'-1+1,'@SUM(A1),a;'=1,\\u0009=1\n");
  }

  @Test
  void numbersStayNumbers() {
    assertThat(row(new BigDecimal("-0.50"), new BigDecimal("1E-8"), "-5", 12L))
        .isEqualTo("-0.50,0.00000001,-5,12\n");
  }

  @Test
  void textStaysInItsCellAndCannotSteerATerminal() {
    assertThat(row("a,b", "say \"hi\"", "", "\033[2J"))
        .isEqualTo("\"a,b\",\"say \"\"hi\"\"\",,\\u001b[2J\n");
  }

  @Test
  void onlyACommaOrAQuoteBringsQuotes() {
    assertThat(row("", " a", "a ", "#1", "!", "a\\b", "é", "a\r\nb", "\"", ",", "=a,b", ""))
        .isEqualTo(", a,a ,#1,!,a\\b,é,a\\u000d\\u000ab,\"\"\"\",\",\",\"'=a,b\",\n");
    assertThat(row("")).isEqualTo("\n");
  }

  private static String row(Object... cells) {
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(new PrintWriter(text));
    csv.row(cells);
    csv.flush();
    return text.toString();
  }
}

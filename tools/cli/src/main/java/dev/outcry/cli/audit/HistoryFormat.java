package dev.outcry.cli.audit;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.outcry.replay.print.CsvWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes rows of history as CSV, or as JSON lines whose values are all strings. */
final class HistoryFormat {
  /** In CSV, any other cell goes in a last column, as NAME=VALUE. */
  private static final List<String> COLUMNS =
      List.of(
          ("time,symbol,account,order_id,sequence,kind,event,side,price,quantity,open,"
                  + "fill_trade_id,fill_price,fill_quantity,reason")
              .split(","));

  /** Writes printable ASCII only, so that no text can steer a terminal. */
  private static final ObjectWriter JSON =
      new ObjectMapper()
          .writer(new HexEscapes())
          .with(JsonWriteFeature.ESCAPE_NON_ASCII)
          .without(JsonWriteFeature.WRITE_HEX_UPPER_CASE);

  private final PrintWriter out;
  private final @Nullable CsvWriter csv;

  HistoryFormat(PrintWriter out, boolean json) {
    this.out = out;
    csv = json ? null : new CsvWriter(out);
    if (csv != null) {
      csv.row(Stream.concat(COLUMNS.stream(), Stream.of("details")).toArray());
    }
  }

  void write(Map<String, String> row) {
    if (csv == null) {
      try {
        out.append(JSON.writeValueAsString(row)).append('\n');
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
      return;
    }
    String details =
        row.entrySet().stream()
            .filter(cell -> !COLUMNS.contains(cell.getKey()))
            .map(cell -> cell.getKey() + "=" + cell.getValue())
            .collect(Collectors.joining(" "));
    Stream<String> cells = COLUMNS.stream().map(column -> row.getOrDefault(column, ""));
    csv.row(Stream.concat(cells, Stream.of(details)).toArray());
  }

  void flush() {
    if (csv != null) {
      csv.flush();
    }
  }

  /** Writes quotes, backslashes and ASCII's control characters as six-character escapes. */
  @SuppressWarnings("serial")
  private static final class HexEscapes extends CharacterEscapes {
    private final int[] codes = new int[128];

    HexEscapes() {
      Arrays.setAll(
          codes, c -> c < ' ' || c > '~' || c == '"' || c == '\\' ? ESCAPE_STANDARD : ESCAPE_NONE);
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      return null;
    }
  }
}

package dev.outcry.tests.replay;

import static dev.outcry.tests.cluster.Run.outcry;
import static dev.outcry.tests.replay.LobsterTest.MESSAGES;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.outcry.tests.cluster.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file is known by its content. None of these has a telling name. */
class InputFormatTest {
  private static final String MATCHED = "executions matched: 2 of 3";

  @TempDir Path folder;

  @Test
  void recognisesLobsterMessagesHoweverTheyArePacked() throws IOException {
    byte[] plain = MESSAGES.getBytes(UTF_8);
    for (byte[] bytes :
        List.of(
            plain,
            gzip(plain),
            Zstd.compress(plain),
            zip(MESSAGES, LobsterTest.MESSAGES_NAME),
            zip(MESSAGES, "monday.csv"),
            MESSAGES.replace('-', '\u2212').getBytes(UTF_16),
            ("Time,Type,OrderID,Size,Price,Direction\n" + MESSAGES).getBytes(UTF_8))) {
      assertThat(outcry("replay", write(bytes)).lines()).contains(MATCHED);
      assertThat(piped(bytes).lines()).contains(MATCHED);
    }
    String flags = BacktestTest.TWAP + "--print fills";
    assertThat(BacktestTest.backtest(write(plain), flags).lines().get(1)).contains("buy,10.00,20");
  }

  @Test
  void namesTheDamageInAFirstRowOrInThePacking() throws IOException {
    assertThat(outcry("replay", write("34200.1,1,11,100,10.25,1\n")).errorLine(2))
        .contains("line 1, column 5 (price): expected dollars times 10000");
    byte[] cut = Arrays.copyOf(Zstd.compress(MESSAGES.getBytes(UTF_8)), 20);
    assertThat(outcry("replay", write(cut)).errorLine(2)).contains("zstd data cannot be unpacked");
  }

  @Test
  void aStatedFormatWins() throws IOException {
    assertThat(outcry("replay", write(MESSAGES), "--format", "orders").errorLine(2))
        .contains("expected a header");
    Path orders = write("id,side,price,quantity\n1,buy,10,5\n");
    assertThat(outcry("replay", orders, "--format", "lobster").errorLine(2))
        .contains("column 2 (type)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,side,account,quantity,price,tif\n7,1,3,5,20,1\n",
        "id,side,price,quantity\n7,1,20,5\n",
        "ts_event,publisher_id,action,side,price,size,order_id\n1,2,new,B,20,5,7\n"
      })
  void anOrderFileThatResemblesAnotherFormatIsStillOne(String file) throws IOException {
    byte[] bytes = Zstd.compress(file.getBytes(UTF_8));
    assertThat(outcry("replay", write(bytes), "--print", "book").lines())
        .endsWith("TEST,buy,20.00,7,5,5");
  }

  @Test
  void namesALobsterOrderBookFile() throws IOException {
    String book = "100100,5,100000,130,9999999999,0,99900,8\n";
    for (byte[] bytes : List.of(book.getBytes(UTF_8), zip(book, "levels.csv"))) {
      assertRefusedAs(bytes, "a LOBSTER order-book file");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,order_id\n"
            + "1,1,160,2,9,M,B,20.000000000,5,7\n",
        "ts_recv,ts_event,rtype,publisher_id,action,side,depth,price,size\n1,1,0,2,T,B,0,20,5\n",
        "ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume\n1,33,2,9,1,1,1,1,5\n",
        "{\"ts_recv\":\"1\",\"hd\":{\"ts_event\":\"1\",\"rtype\":160},\"action\":\"A\"}\n"
      })
  void namesDatabentosText(String file) throws IOException {
    assertRefusedAs(file.getBytes(UTF_8), "Databento market data;");
    assertRefusedAs(Zstd.compress(file.getBytes(UTF_8)), "Databento market data;");
  }

  @ParameterizedTest
  @CsvSource({
    "44424e03c8000000, Databento market data (DBN)",
    "000c5300000000, Nasdaq ITCH",
    "5041523115041500, a Parquet file",
    "d4c3b2a102000400, a packet capture",
    "0a0d0d0a1c0000004d3c2b1a, a packet capture",
    "d0cf11e0a1b11ae1, an Excel workbook",
    "377abcaf271c, a 7z archive",
    "7f454c4602010100, a binary file",
    "0100000002000000, a binary file"
  })
  void namesABinaryFile(String startInHex, String name) throws IOException {
    byte[] bytes = HexFormat.of().parseHex(startInHex);
    for (byte[] packed : List.of(bytes, gzip(bytes), Zstd.compress(bytes))) {
      assertRefusedAs(packed, name);
    }
  }

  @Test
  void namesWhatAZipIs() throws IOException {
    assertRefusedAs(zip("", "[Content_Types].xml", "xl/workbook.xml"), "an Excel workbook (xlsx)");
    assertRefusedAs(zip("", "manifest.json", "day.mbo.dbn.zst"), "a zip of Databento");
    assertRefusedAs(zip("id,side,qty\n1,buy,5\n", "orders.csv"), "a zip archive");
  }

  private void assertRefusedAs(byte[] bytes, String name) throws IOException {
    Run run = outcry("replay", write(bytes), "--print", "trades");
    assertThat(run.errorLine(2)).contains(": this is " + name);
    assertThat(run.out()).isEmpty();
  }

  private static Run piped(byte[] bytes) {
    InputStream usual = System.in;
    System.setIn(new ByteArrayInputStream(bytes));
    try {
      return outcry("replay", "-");
    } finally {
      System.setIn(usual);
    }
  }

  private Path write(String text) throws IOException {
    return write(text.getBytes(UTF_8));
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("download"), bytes);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(String content, String... names) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(bytes)) {
      for (String name : names) {
        out.putNextEntry(new ZipEntry(name));
        out.write(content.getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void aHeaderOfOrdersIsNotTakenForLobstersBecauseItStartsWithTheTime() throws IOException {
    Path orders = write("timestamp,order_id,account,quantity,price,side\n1,1,7,100,101,1\n");

    assertThat(outcry("replay", orders).errorLine(2)).contains("line 2, column time");
  }

  @Test
  void aCancelMayHaveZeroForItsSide() throws IOException {
    Path orders =
        write("action,id,side,price,quantity\nnew,1,1,10,5\ncancel,1,0,0,0\nnew,2,2,10,5\n");

    assertThat(outcry("replay", orders, "--print", "book").lines())
        .containsExactly("symbol,side,price,id,open,shown", "TEST,sell,10.00,2,5,5");
  }

  @Test
  void aFineTickAndLotComeWithTheLargestOrder() throws IOException {
    Path orders = write("id,side,price,quantity\n1,buy,925,1\n");

    var run =
        outcry(
            "replay", orders, "--tick", "0.00000001", "--lot", "0.00000001", "--print", "rejects");

    assertThat(run.lines()).endsWith("2,1,overflow");
    assertThat(run.err()).contains("the largest order is 922.337");
  }
}

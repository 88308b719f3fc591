package dev.outcry.replay.run;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import dev.outcry.replay.file.Dialect;
import dev.outcry.replay.file.OrderFile;
import dev.outcry.replay.lobster.LobsterDetector;
import dev.outcry.replay.lobster.LobsterFile;
import dev.outcry.replay.print.Summary;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.venue.LocalVenue;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Any file is either replayed to its end, or refused in one line. */
class InputFuzz implements Replay.Watcher {
  private static final String ORDERS =
      """
      time,action,id,side,type,price,quantity,tif,display,stop_price,stp,expire_at,account
      2026-03-02T10:00:00Z,new,1,sell,limit,10.50,30,day,5,,,,ann
      2026-03-02 10:01,new,b,buy,market,,7,,,10.50,decrement,,bob
      20260302-10:02:00,new,3,b,,"1,010.5",2,gtd,,,,13/03/2026,bob
      ,amend,1,,,10.25,20,,,,,,ann
      ,auction
      ,replace,1,buy,,9,1,,,,,,ann
      ,open
      """;

  @TempDir static Path folder;

  static Stream<Arguments> orderFiles() {
    return Stream.of(
            ORDERS.getBytes(UTF_8),
            ORDERS.getBytes(UTF_16),
            "action,id,asset,amount,to_account\ntransfer,t,USD,1.5,bob\n".getBytes(UTF_8),
            "Orders\r\nid;side;px;qty\r\n1;sell;1.000,5;3\r\n2;buy;1000,5;1\r\n".getBytes(UTF_8))
        .map(bytes -> Arguments.of(bytes));
  }

  static Stream<Arguments> lobsterFiles() {
    String messages =
        """
        34200.1,1,10,50,90100,-1
        34200.2,4,7,20,90000,1
        34200.3,2,10,5,90100,-1
        34200.4,7,0,0,-1,-1
        34200.5,1,11,9,90000,1
        34200.6,7,0,0,1,-1
        34200.7,3,10,45,90100,-1
        """;
    String book =
        """
        90100,50,90000,70
        90100,50,90000,50
        90100,45,90000,50
        90100,45,90000,50
        90100,45,90000,59
        90100,45,90000,59
        9999999999,0,90000,59
        """;
    return Stream.of(book, "").map(b -> Arguments.of(messages.getBytes(UTF_8), b.getBytes(UTF_8)));
  }

  @MethodSource("orderFiles")
  @FuzzTest
  void orderFile(byte @NotNull [] file) {
    var bytes = new BufferedInputStream(new ByteArrayInputStream(file));
    replay(
        () ->
            LobsterDetector.isLobster(bytes, null)
                ? LobsterFile.open(bytes, null, null)
                : OrderFile.open(bytes, Dialect.DETECT));
  }

  @MethodSource("lobsterFiles")
  @FuzzTest
  void lobster(byte @NotNull [] messages, byte @NotNull [] book) throws IOException {
    Files.write(folder.resolve("orderbook.csv"), book);
    Path path = book.length == 0 ? null : folder.resolve("message.csv");
    replay(() -> LobsterFile.open(new ByteArrayInputStream(messages), path, null));
  }

  private void replay(Supplier<RowSource> input) {
    try (RowSource rows = input.get()) {
      BigDecimal tick = rows.tick().orElse(new BigDecimal("0.01"));
      var settings = new ReplaySettings("TEST", tick, BigDecimal.ONE);
      var summary = new Summary(new PrintWriter(Writer.nullWriter()));
      new Replay(settings, new LocalVenue(), summary, this).run(rows);
    } catch (UnreadableInputException refusal) {
      note(refusal.getMessage());
    }
  }

  @Override
  public void note(String sentence) {
    assertThat(sentence).isNotBlank().doesNotContainPattern("\\p{Cntrl}");
  }

  @Override
  public void progress(Progress progress) {}

  @Override
  public void done() {}
}

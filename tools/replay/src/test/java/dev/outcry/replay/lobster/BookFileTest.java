package dev.outcry.replay.lobster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.replay.print.Summary;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.run.Progress;
import dev.outcry.replay.run.Replay;
import dev.outcry.replay.run.ReplaySettings;
import dev.outcry.replay.venue.LocalVenue;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.wire.DepthCopy;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs whole days through the matcher, and holds its depth feed against the order-book file. */
class BookFileTest {
  private static final Replay.Watcher DEAF =
      new Replay.Watcher() {
        @Override
        public void note(String sentence) {}

        @Override
        public void progress(Progress progress) {}

        @Override
        public void done() {}
      };

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1,1", "2,1", "3,2", "4,3", "5,5", "6,20"})
  void followsAMadeUpPennyStockAtAnyDepth(long seed, int depth) throws IOException {
    var day = new GeneratedDay(seed, depth);
    Path file = Files.write(folder.resolve("X_2012-06-21_0_1_message_9.csv"), day.messages);
    Files.write(folder.resolve("X_2012-06-21_0_1_orderbook_9.csv"), day.books);

    assertThat(replay(file, day.messages.iterator(), day.books.iterator()))
        .contains("executions matched: " + day.executions + " of " + day.executions + "\n");
  }

  @Test
  void followsADayOfNasdaq() throws IOException {
    Path file =
        Path.of(System.getProperty("outcry.root"), "..", "shared", "data", "nasdaq")
            .resolve("LOBSTER_SampleFile_GOOG_2012-06-21_10.zip");
    assumeTrue(Files.exists(file), "skipped: the reference file " + file + " is absent");
    try (var zip = new ZipFile(file.toFile())) {
      assertThat(replay(file, lines(zip, "message"), lines(zip, "orderbook")))
          .contains("executions matched: 7763 of 7765\n");
    }
  }

  private static Iterator<String> lines(ZipFile zip, String kind) throws IOException {
    ZipEntry entry = zip.getEntry("GOOG_2012-06-21_34200000_57600000_" + kind + "_10.csv");
    return new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8)
        .lines()
        .iterator();
  }

  /** Compares after the last row of every instant, and returns the summary. */
  private static String replay(Path path, Iterator<String> messages, Iterator<String> books)
      throws IOException {
    DepthCopy copy = new DepthCopy();
    SnapshotPart whole = SnapshotPart.newBuilder().setFirst(true).setLast(true).build();
    copy.apply(BookUpdate.newBuilder().setSnapshot(whole).build());
    var venue =
        new LocalVenue(
            events -> {
              if (events.hasBook()) {
                copy.apply(events.getBook());
              }
            });
    var out = new StringWriter();
    var printer = new PrintWriter(out);
    try (LobsterFile file = LobsterFile.open(Files.newInputStream(path), path, null)) {
      var settings = new ReplaySettings("X", new BigDecimal("0.0001"), BigDecimal.ONE);
      new Replay(settings, venue, file.score().addTo(new Summary(printer), printer), DEAF)
          .run(new Compared(file, venue, copy, messages, books));
    }
    assertThat(books.hasNext()).isFalse();
    assertThat(out.toString()).containsPattern("rejected +0\n");
    return out.toString();
  }

  private static final class Compared implements RowSource {
    private static final long MIDNIGHT_S = Instant.parse("2012-06-21T04:00:00Z").getEpochSecond();

    private final RowSource rows;
    private final LocalVenue venue;
    private final DepthCopy copy;
    private final Iterator<String> messages;
    private final Iterator<String> books;
    private long messageNs;

    Compared(
        RowSource rows,
        LocalVenue venue,
        DepthCopy copy,
        Iterator<String> messages,
        Iterator<String> books) {
      this.rows = rows;
      this.venue = venue;
      this.copy = copy;
      this.messages = messages;
      this.books = books;
      messageNs = nextMessageNs();
    }

    @Override
    public @Nullable OrderRow next() {
      OrderRow row = rows.next();
      long rowNs = row == null ? Long.MAX_VALUE : Objects.requireNonNull(row.timeNs());
      String expected = null;
      for (; messageNs < rowNs; messageNs = nextMessageNs()) {
        expected = books.next();
      }
      if (expected != null) {
        venue.flush();
        assertThat(ourRow((int) (expected.chars().filter(c -> c == ',').count() + 1) / 4))
            .isEqualTo(expected);
      }
      return row;
    }

    private long nextMessageNs() {
      if (!messages.hasNext()) {
        return Long.MAX_VALUE;
      }
      String message = messages.next();
      BigDecimal seconds = new BigDecimal(message.substring(0, message.indexOf(',')));
      return seconds.add(BigDecimal.valueOf(MIDNIGHT_S)).movePointRight(9).longValueExact();
    }

    private String ourRow(int depth) {
      Iterator<Level> asks = copy.asks().values().iterator();
      Iterator<Level> bids = copy.bids().values().iterator();
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < depth; i++) {
        cells.add(asks.hasNext() ? cells(asks.next()) : "9999999999,0");
        cells.add(bids.hasNext() ? cells(bids.next()) : "-9999999999,0");
      }
      return String.join(",", cells);
    }

    private static String cells(Level level) {
      return level.getPrice() + "," + level.getQuantity();
    }

    @Override
    public boolean isTimed() {
      return true;
    }

    @Override
    public List<String> notes() {
      return List.of();
    }

    @Override
    public void close() {}
  }
}

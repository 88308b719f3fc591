package dev.outcry.tests.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.cli.Main;
import dev.outcry.tests.cluster.Run;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest extends ReplayContract {
  private static final String ONE_ORDER = "id,side,price,quantity\n1,buy,10,1\n";

  @Override
  List<String> venueFlags() {
    return List.of();
  }

  @Test
  void theTimeColumnDrivesTheClockForwardOnly() throws IOException {
    String file =
        """
        time,id,side,price,quantity,tif,expire_at
        2012-06-21T10:00:00Z,1,sell,10,1,day,
        ,2,sell,11,1,gtd,2012-06-21T17:00:00Z
        2012-06-21T16:00:00Z,3,sell,12,1,day,
        2012-06-21T11:00:00Z,4,sell,13,1,gtd,2012-06-21T12:00:00Z
        """;
    Run run = replay(file, "--print", "book");
    assertThat(run.lines().stream().skip(1))
        .containsExactly("T,sell,11.00,2,1,1", "T,sell,12.00,3,1,1");
    assertThat(run.err()).contains("line 5 goes back in time");
  }

  @Test
  void withoutTimesTheClockStandsAtAFixedInstant() throws IOException {
    String file =
        """
        id,side,price,quantity,tif,expire_at
        1,buy,10,1,gtd,2026-01-01T00:00:00Z
        2,buy,10,1,gtd,2026-01-01T00:00:01Z
        """;
    assertThat(print("rejects", file)).containsExactly("line,id,reason", "2,1,invalid_expiry");
  }

  @Test
  void givesTheExpiryCaseItsExpectedOutput() throws IOException {
    checkCase("expiry");
  }

  @ParameterizedTest
  @CsvSource({
    "static, e3d7b100405d5bcfe6306955f4600b32b576961f262ae805c5c3f4cb0e149700",
    "normal, bb00b3c2d065379b6616d741ab02ad09fae5ae8e19132c59a83e1ba0edfc56ca",
    "flash-crash, f526af58ae6de413263877b6e4aba884071691b9a7cae6696b2167d271e89caa"
  })
  void agreesWithOtherEngines(String workload, String tradesSha256) {
    Path file = ReferenceData.file("data/consensus/" + workload + ".csv.gz");
    Run run = outcry(file, "--tick", 1, "--print", "trades");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(ReferenceData.sha256(run.out())).isEqualTo(tradesSha256);
  }

  @ParameterizedTest
  @CsvSource({
    "--tick, 0, --tick must be positive",
    "--lot, 1e19, --lot must be positive",
    "--rate, 0, --rate must be at least",
    "--print, fills, --print",
    "--server, nonsense, --server"
  })
  void aBadFlagIsWrongUsage(String flag, String value, String message) throws IOException {
    assertThat(replay(ONE_ORDER, flag, value).errorLine(2)).contains(message);
  }

  @Test
  void aMissingFileIsUnreadableInput() {
    assertThat(outcry(folder.resolve("absent.csv")).errorLine(2))
        .contains("cannot read", "absent.csv");
  }

  @Test
  void saysWhichColumnsItIgnores() throws IOException {
    Run run = replay("id,side,price,quantity,desk\n1,buy,10,1,4\n");
    assertThat(run.err()).contains("extra columns are ignored: \"desk\"");
  }

  @Test
  void aFileWithoutMovementsMayUseTheirHeadingsForAnything() throws IOException {
    String file =
        "action,id,side,price,qty,asset,amount,spend\nnew,1,buy,1.5,2,gold bar,\"3,00\",n/a\n";
    Run run = replay(file, "--print", "book");
    assertThat(run.lines()).endsWith("T,buy,1.50,1,2,2");
    assertThat(run.errorLine(0)).endsWith("extra columns are ignored: \"asset\", \"amount\"");
  }

  @Test
  void countsMovementsAndPointsOutASymbolThatTradesWithoutMoney() throws IOException {
    String file = "action,id,asset,amount,symbol,side,price\ndeposit,1,EUR~,5\nnew,1,,9,X~,buy,1\n";
    Run run = replayFunded(FUNDED, file);
    assertThat(run.lines()).startsWith("commands   2", "movements  1", "rejected   0");
    assertThat(run.errorLine(0))
        .endsWith("X is not in the instruments file, and trades without money");
  }

  @Test
  void theInstrumentsFileIsListedAtTheTimeOfTheFirstRow() throws IOException {
    String instruments = "[{symbol: B~, tick: 1, lot: 1, schedule: [{at: 09:00, phase: halt}]}]";
    String file =
        """
        time,symbol,id,side,price,quantity
        2026-03-02T08:00:00Z,A~,1,buy,1,1
        2026-03-02T10:00:00Z,B~,2,buy,1,1
        """;
    assertThat(replayFunded(instruments, file, "--print", "rejects").lines())
        .endsWith("3,2,market_halted");
  }

  @Test
  void pointsOutSymbolsThatLookAlike() throws IOException {
    Run run = replay("symbol,id,side,price,quantity\nACME,1,buy,10,1\nacme.,2,sell,10,1\n");
    assertThat(run.err()).contains("\"ACME\" and \"acme.\" are different symbols");
  }

  @Test
  void aClosedOutputEndsTheRunQuietly() throws IOException {
    Path file = Files.writeString(folder.resolve("orders.csv"), ONE_ORDER);
    var out = new PrintWriter(new StringWriter());
    out.close();
    var err = new StringWriter();
    assertThat(Main.run(List.of("replay", file.toString()), Map.of(), out, new PrintWriter(err)))
        .isOne();
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void theManualsExampleIsTrue() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("outcry.root"), "docs/reference/files.md"));
    List<String> blocks =
        Pattern.compile("(?s)```(?:csv|text)\n(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(replayOn("TEST", blocks.get(0)).out()).isEqualTo(blocks.get(1));
    assertThat(replayOn("TEST", blocks.get(0), "--print", "trades").out()).isEqualTo(blocks.get(2));
    Path venue = Files.writeString(folder.resolve("venue.yaml"), page.split("```(yaml)?", -1)[1]);
    assertThat(replayOn("TEST", blocks.get(3), "--instruments", venue, "--print", "balances").out())
        .isEqualTo(blocks.get(4));
  }
}

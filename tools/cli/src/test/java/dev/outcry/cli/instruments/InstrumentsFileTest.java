package dev.outcry.cli.instruments;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.TextFormat;
import dev.outcry.cli.Failure;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstrumentsFileTest {
  @TempDir private Path folder;

  @Test
  void readsEveryTermOfTheApi() throws IOException {
    List<Instrument> read =
        read(
            """
            assets: [{code: BBL, scale: 1}, {code: USD, scale: 2}]
            instruments:
              - symbol: OIL
                base: BBL
                quote: USD
                price_scale: 3
                quantity_scale: 2
                tick: 0.05
                lot: 0.1
                min_price: 50
                max_price: 1_000.00
                min_quantity: .5
                max_quantity: 1e4
                max_notional: 250000.5
                reference_price: "71.25"
                price_band: 5
                allocation: Pro-Rata
                maker_fee_ppm: -20
                taker_fee_ppm: 300
                account_limits: {max_open_orders: 200, max_position: 50.5}
                time_zone: America/Chicago
                daily_close: 16:00
                schedule:
                  - {at: 8:30, phase: auction}
                  - {at: 09:00:30, phase: open}
            """);

    Instrument expected =
        TextFormat.parse(
            """
            symbol: "OIL" price_scale: 3 quantity_scale: 2 tick: 50 lot: 10
            base: "BBL" quote: "USD" min_price: 50000 max_price: 1000000 min_quantity: 50 max_quantity: 1000000
            max_notional: 25000050000 reference_price: 71250 price_band: 5000
            allocation: ALLOCATION_PRO_RATA maker_fee_ppm: -20 taker_fee_ppm: 300
            account_limits { max_open_orders: 200 max_position: 5050 }
            time_zone: "America/Chicago" daily_close: "16:00"
            schedule { at: "08:30" phase: PHASE_AUCTION } schedule { at: "09:00:30" phase: PHASE_OPEN }
            """,
            Instrument.class);
    assertThat(read).containsExactly(expected);
    assertThat(expected.getAllFields().keySet())
        .containsExactlyInAnyOrderElementsOf(Instrument.getDescriptor().getFields());
  }

  @Test
  void readsTheManualsExample() throws IOException {
    Path page = Path.of(System.getProperty("outcry.root"), "docs/reference/files.md");
    String example = Files.readString(page).split("```(yaml)?", -1)[1];

    assertThat(read(example))
        .extracting(Instrument::getSymbol)
        .containsExactly("ACME", "BTC-USD", "OIL-MAR");
  }

  @Test
  void takesScalesFromTheStepsAsWritten() throws IOException {
    Instrument read = read("[{symbol: 0700, tick: 0.50, lot: 100}]").get(0);

    assertThat(read.getSymbol()).isEqualTo("0700");
    assertThat(List.of(read.getPriceScale(), read.getQuantityScale())).containsExactly(2, 0);
    assertThat(List.of(read.getTick(), read.getLot())).containsExactly(50L, 100L);
  }

  @Test
  void sharesTermsThroughAnAnchor() throws IOException {
    List<Instrument> read = read("- &a {symbol: A, tick: 0.25, lot: 1}\n- {<<: *a, symbol: B}");

    assertThat(read.get(1)).isEqualTo(read.get(0).toBuilder().setSymbol("B").build());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsJsonAsWindowsSavesIt(String encoding) throws IOException {
    String json = "\uFEFF[\r\n\t{\r\n\t\t\"symbol\":\t\"A\", \"tick\": 0.1, \"lot\": 1\r\n\t}\r\n]";

    assertThat(read(json, Charset.forName(encoding)))
        .isEqualTo(read("[{symbol: A, tick: 0.1, lot: 1}]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          max_quantiy: 5                   | line 4, column 3: 'max_quantiy' is not one of: symbol,
          tick: 0.02                       | line 4, column 3: tick is given twice
          max_price: 1,000                 | line 4, column 14: max_price must be a decimal
          max_price: 1.005                 | max_price must be a number with at most 2 decimals
          max_price: 1e30                  | max_price must be at most 92233720368547758.07
          max_quantity: 0.5                | max_quantity must be a whole number, not '0.5'
          max_quantity:                    | max_quantity has no value
          max_quantity: [1]                | max_quantity must be a single value
          price_band: -1                   | line 4, column 15: A: price_band must not be negative
          price_scale: 1                   | line 2, column 9: tick must be a number with at most 1
          taker_fee_ppm: 4294967297        | taker_fee_ppm must be from -1000000 to 1000000
          allocation: fifo                 | must be one of price_time, pro_rata, not 'fifo'
          time_zone: Mars/Olympus          | line 4, column 14: A: time_zone Mars/Olympus is not
          daily_close: 4pm                 | daily_close must be a time on the 24-hour clock
          schedule: [{at: 09:00}]          | an entry needs 'phase'
          account_limits: 5                | account_limits must hold names and values
          max_price: [1                    | not YAML or JSON
          """)
  void namesThePlaceAndCauseOfABadTerm(String line, String expected) {
    assertRefused("- symbol: A\n  tick: 0.01\n  lot: 1\n  " + line, UTF_8, expected);
  }

  @Test
  void readsAssetsWithoutInstruments() throws IOException {
    Path file = Files.writeString(folder.resolve("assets"), "assets: [{code: 007, scale: 18}]");

    assertThat(InstrumentsFile.read(file).assets())
        .containsExactly(Asset.newBuilder().setCode("007").setScale(18).build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {code: B}             |                   | line 3, column 3: an asset needs 'scale'
          {code: B, scale: 19}  |                   | line 3, column 20: scale must be from 0 to 18
          {code: B C, scale: 0} |                   | line 3, column 10: 'B C' is not valid
          {code: Q, scale: 2}   |                   | line 3, column 3: Q is declared twice
          {code: B, scale: 0}   | base: B           | line 5, column 3: an instrument needs 'quote'
          {code: B, scale: 0}   | base: b, quote: Q | line 5, column 38: base must be the code of one
          {code: B, scale: 0}   | base: Q, quote: Q | line 5, column 38: A: base and quote must be
          """)
  void namesThePlaceAndCauseOfABadAsset(String asset, String terms, String expected) {
    String file =
        """
        assets:
        - {code: Q, scale: 2}
        - %s
        instruments:
        - {symbol: A, tick: 1, lot: 1, %s}
        """;
    assertRefused(file.formatted(asset, terms == null ? "" : terms), UTF_8, expected);
  }

  @Test
  void refusesWhatIsNotAListOfInstruments() {
    String a = "- {symbol: A, tick: 1, lot: 1}\n";
    assertRefused("# nothing", UTF_8, "the file is empty");
    assertRefused("symbol,tick\nA,1", UTF_8, "must hold names and values");
    assertRefused("- {symbol: A, lot: 1}", UTF_8, "an instrument needs 'tick'");
    assertRefused("- {symbol: A, tick: 0, lot: 1}", UTF_8, "tick must be above zero");
    assertRefused(a + a, UTF_8, "line 2, column 3: A is declared twice");
    assertRefused("# café au lait\n" + a, ISO_8859_1, "save the file as UTF-8");
    assertRefused("[".repeat(100_000), UTF_8, "nested too deeply");
  }

  private void assertRefused(String text, Charset encoding, String expected) {
    assertThatThrownBy(() -> read(text, encoding))
        .isInstanceOfSatisfying(Failure.class, e -> assertThat(e.exitStatus()).isEqualTo(2))
        .hasMessageStartingWith(folder.resolve("instruments").toString())
        .hasMessageContaining(expected);
  }

  private List<Instrument> read(String text) throws IOException {
    return read(text, UTF_8);
  }

  private List<Instrument> read(String text, Charset encoding) throws IOException {
    return InstrumentsFile.read(Files.writeString(folder.resolve("instruments"), text, encoding))
        .instruments();
  }
}

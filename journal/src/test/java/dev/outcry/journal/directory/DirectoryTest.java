package dev.outcry.journal.directory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.v1.Asset;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DirectoryTest {
  private final Directory directory = new Directory();

  @Test
  void aSymbolGetsAFreePartitionAndThenTheLeastLoaded() {
    pin(2, "A", "B", "C");

    assertThat(directory.symbols()).isEqualTo(Map.of("A", 0, "B", 1, "C", 0));
    assertThat(directory.partitionOf("D")).isEqualTo(Directory.UNKNOWN);
  }

  @Test
  void neitherASecondEntryNorMorePartitionsMoveASymbol() {
    pin(1, "A", "B");
    pin(3, "B", "C", "D");

    assertThat(directory.symbols()).isEqualTo(Map.of("A", 0, "B", 0, "C", 1, "D", 2));
  }

  @Test
  void anAssetKeepsItsFirstScaleAndHomeApartFromASymbolOfItsName() {
    pin(2, "EUR");
    pinAsset(2, "USD", 2);
    pinAsset(2, "EUR", 2);
    pinAsset(4, "EUR", 8);

    assertThat(directory.homeOf("EUR")).isEqualTo(1);
    assertThat(directory.assets().get("EUR").getScale()).isEqualTo(2);
    assertThat(directory.symbols()).isEqualTo(Map.of("EUR", 0));
  }

  @Test
  void aFundedSymbolJoinsItsQuoteWhileLoadAllows() {
    pinAsset(4, "USD", 2);
    pinAsset(4, "EUR", 2);
    assertThat(IntStream.range(0, 4).map(i -> pinFunded("E" + i, "EUR")))
        .containsExactly(1, 0, 2, 3);
    IntStream.range(0, 28).forEach(i -> pin(4, "PLAIN" + i));

    assertThat(IntStream.range(0, 5).map(i -> pinFunded("U" + i, "USD")))
        .containsExactly(0, 0, 0, 1, 1);
  }

  private void pinAsset(int partitions, String code, int scale) {
    var asset = Asset.newBuilder().setCode(code).setScale(scale);
    directory.apply(DirectoryEntry.newBuilder().setAsset(asset).setPartitions(partitions).build());
  }

  private int pinFunded(String symbol, String quote) {
    directory.apply(
        DirectoryEntry.newBuilder().setSymbol(symbol).setQuote(quote).setPartitions(4).build());
    return directory.partitionOf(symbol);
  }

  private void pin(int partitions, String... symbols) {
    for (String symbol : symbols) {
      directory.apply(
          DirectoryEntry.newBuilder().setSymbol(symbol).setPartitions(partitions).build());
    }
  }
}

package dev.outcry.journal.directory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.DirectoryEntry;
import java.util.Map;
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

  private void pin(int partitions, String... symbols) {
    for (String symbol : symbols) {
      directory.apply(
          DirectoryEntry.newBuilder().setSymbol(symbol).setPartitions(partitions).build());
    }
  }
}

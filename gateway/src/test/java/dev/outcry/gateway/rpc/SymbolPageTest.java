package dev.outcry.gateway.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.PageMark;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SymbolPageTest {
  private record Item(String symbol, int rank, int partition) {}

  @Test
  void pagesMergedFromPartitionsGiveEveryItemOnceAndInOrder() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      List<Item> all = new ArrayList<>();
      for (char symbol = 'A'; symbol <= 'H'; symbol++) {
        int partition = random.nextInt(3);
        for (int rank = 1, count = random.nextInt(8); rank <= count; rank++) {
          all.add(new Item(String.valueOf(symbol), rank, partition));
        }
      }
      int size = 1 + random.nextInt(9);
      List<Item> seen = new ArrayList<>();
      PageMark after = PageMark.getDefaultInstance();
      for (int pages = 0; after != null && pages <= all.size(); pages++) {
        SymbolPage<Item> page = SymbolPage.merge(answers(all, after, size), size, Item::symbol);
        assertThat(page.items()).hasSizeLessThanOrEqualTo(size);
        seen.addAll(page.items());
        after = page.nextToken().isEmpty() ? null : PageTokens.parse(page.nextToken());
      }
      assertThat(seen).as("seed %d", seed).isEqualTo(all);
      assertThat(after).isNull();
    }
  }

  private static List<SymbolPage<Item>> answers(List<Item> all, PageMark after, int size) {
    return IntStream.range(0, 3)
        .mapToObj(
            p -> all.stream().filter(item -> item.partition == p && follows(item, after)).toList())
        .map(
            rest ->
                rest.size() <= size
                    ? new SymbolPage<>(rest, "")
                    : new SymbolPage<>(rest.subList(0, size), token(rest.get(size - 1))))
        .toList();
  }

  private static boolean follows(Item item, PageMark mark) {
    int order = item.symbol.compareTo(mark.getSymbol());
    return order > 0 || (order == 0 && item.rank > mark.getRank());
  }

  private static String token(Item last) {
    return PageTokens.of(PageMark.newBuilder().setSymbol(last.symbol).setRank(last.rank).build());
  }
}

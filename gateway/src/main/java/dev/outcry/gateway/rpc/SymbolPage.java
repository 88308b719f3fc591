package dev.outcry.gateway.rpc;

import dev.outcry.log.PageTokens;
import dev.outcry.log.v1.PageMark;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Part of a list that is sorted by symbol.
 *
 * @param nextToken empty on the last page
 */
record SymbolPage<T>(List<T> items, String nextToken) {
  /**
   * Merges the partitions' pages of one query. The result ends at the end of a symbol or of a
   * partition's page, since those are the only places from which every partition can continue.
   */
  static <T> SymbolPage<T> merge(
      List<SymbolPage<T>> parts, int size, Function<T, String> symbolOf) {
    SortedMap<String, List<T>> bySymbol = new TreeMap<>();
    SortedMap<String, String> cuts = new TreeMap<>();
    for (SymbolPage<T> part : parts) {
      part.items.forEach(
          item -> bySymbol.computeIfAbsent(symbolOf.apply(item), s -> new ArrayList<>()).add(item));
      if (!part.nextToken.isEmpty()) {
        cuts.put(PageTokens.parse(part.nextToken).getSymbol(), part.nextToken);
      }
    }
    List<T> items = new ArrayList<>();
    String lastSymbol = "";
    for (var group : bySymbol.entrySet()) {
      if (!cuts.isEmpty() && group.getKey().compareTo(cuts.firstKey()) > 0) {
        break;
      }
      if (items.size() + group.getValue().size() > size) {
        return new SymbolPage<>(items, tokenAfter(lastSymbol));
      }
      items.addAll(group.getValue());
      lastSymbol = group.getKey();
    }
    return new SymbolPage<>(items, cuts.values().stream().findFirst().orElse(""));
  }

  /** Returns the token for the page that starts after a symbol's last item. */
  static String tokenAfter(String symbol) {
    return PageTokens.of(PageMark.newBuilder().setSymbol(symbol).setRank(Long.MAX_VALUE).build());
  }
}

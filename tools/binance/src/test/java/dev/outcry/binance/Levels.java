package dev.outcry.binance;

import dev.outcry.client.LocalBook.PriceLevel;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** Reads levels written as "price:size price:size". */
final class Levels {
  private Levels() {}

  static List<PriceLevel> levels(String text) {
    return Arrays.stream(text.split(" "))
        .filter(level -> !level.isEmpty())
        .map(level -> level.split(":"))
        .map(level -> new PriceLevel(new BigDecimal(level[0]), new BigDecimal(level[1]), 0))
        .toList();
  }
}

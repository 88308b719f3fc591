package dev.outcry.book.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One command of a {@link RuleScript}. Reading a word uses it up, so a misspelt one is noticed. */
final class CommandTokens {
  private final List<String> left;

  CommandTokens(String line) {
    left = new ArrayList<>(List.of(line.split(" +")));
  }

  String next() {
    return left.remove(0);
  }

  boolean has(String word) {
    return left.remove(word);
  }

  /** The number after a keyword, or null if the keyword is absent. */
  @Nullable Long number(String keyword) {
    int at = left.indexOf(keyword);
    if (at < 0) {
      return null;
    }
    left.remove(at);
    String number = left.remove(at);
    return number.equals("max") ? Long.MAX_VALUE : Long.parseLong(number);
  }

  long number(String keyword, long otherwise) {
    return Objects.requireNonNullElse(number(keyword), otherwise);
  }

  /** The constant that a word names in lower case. */
  <E extends Enum<E>> E oneOf(Class<E> type, @Nullable E otherwise) {
    return EnumSet.allOf(type).stream()
        .filter(e -> has(lowerCase(e)))
        .findFirst()
        .orElse(otherwise);
  }

  void checkAllRead() {
    assertEquals(List.of(), left, "words not understood");
  }

  static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}

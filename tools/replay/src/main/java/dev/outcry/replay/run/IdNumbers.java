package dev.outcry.replay.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;

/**
 * Maps a file's order ids to the API's 64-bit ids. The number depends on the text alone, so that a
 * later run can refer to an earlier run's orders. The mapping must therefore never change.
 *
 * <p>A numeric id maps to itself. Other ids map above 2^63, which counters and timestamps do not
 * reach: a short one is encoded so that it can be read back, and a long one is hashed.
 */
final class IdNumbers {
  private static final String ALPHABET =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_.";
  private static final int MAX_SPELLED_CHARS = 9;
  private static final long SPELLED = 0xAFL << 56;
  private static final long HASHED = 0xBL << 60;
  private static final long END = 0xCL << 60;
  private static final String MAX_NUMBER = Long.toUnsignedString(-1);
  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

  private IdNumbers() {}

  static long of(String id) {
    if (isNumber(id)) {
      return Long.parseUnsignedLong(id);
    }
    long spelled = 0;
    for (int i = 0; i < id.length(); i++) {
      int digit = ALPHABET.indexOf(id.charAt(i));
      if (digit < 0 || i == MAX_SPELLED_CHARS) {
        return HASHED | (hash(id) >>> 4);
      }
      spelled = spelled * ALPHABET.length() + digit + 1;
    }
    return SPELLED + spelled;
  }

  /** Tells whether the number is in the range that text ids map to. */
  static boolean mayBeText(long number) {
    return number >= SPELLED && number < END;
  }

  /** An id that maps to this number: the text if it is spelled there, else the number's digits. */
  static String spell(long number) {
    if (mayBeText(number) && number < HASHED) {
      StringBuilder text = new StringBuilder();
      for (long rest = number - SPELLED; rest > 0; rest = (rest - 1) / ALPHABET.length()) {
        text.insert(0, ALPHABET.charAt((int) ((rest - 1) % ALPHABET.length())));
      }
      if (!text.isEmpty() && of(text.toString()) == number) {
        return text.toString();
      }
    }
    return Long.toUnsignedString(number);
  }

  // 007 is text: as a number it would print as 7, and be the same order as 7.
  private static boolean isNumber(String id) {
    int length = id.length();
    return DIGIT.matchesAllOf(id)
        && (length == 1 || (length > 1 && id.charAt(0) != '0'))
        && (length < MAX_NUMBER.length()
            || (length == MAX_NUMBER.length() && id.compareTo(MAX_NUMBER) <= 0));
  }

  private static long hash(String id) {
    return ByteBuffer.wrap(Hashing.sha256().hashString(id, UTF_8).asBytes()).getLong();
  }
}

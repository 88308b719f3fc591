package dev.outcry.wire;

/** Makes text from a file safe to show on a terminal. */
public final class Printable {
  private static final int QUOTED_CHARS = 60;

  private Printable() {}

  /** The text with control and direction characters spelled out as escapes. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)
          || (c >= 0x2028 && c <= 0x202E)
          || (c >= 0x2066 && c <= 0x2069)) {
        safe.append('\\').append(String.format("u%04x", (int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /** The escaped text in quotes, cut short if it is long. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    return '"' + escape(shown) + '"';
  }
}

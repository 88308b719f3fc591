package dev.outcry.replay.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;

/**
 * Decodes UTF-8, and as Windows-1252 the bytes that are not UTF-8. Choosing byte by byte needs no
 * look ahead, so the first accent may come a million rows in.
 */
final class Utf8FallbackDecoder extends CharsetDecoder {
  static final char UNDECODABLE = 0xFFFD;

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  // Western words have few accents in a row. A longer run is Cyrillic, Greek or an Asian script.
  private static final int MAX_ACCENT_RUN = 3;

  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private int accentRun;

  Utf8FallbackDecoder() {
    super(UTF_8, 1, 1);
    onMalformedInput(CodingErrorAction.REPLACE);
  }

  @Override
  protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
    while (true) {
      int start = in.position();
      CoderResult result = utf8.decode(in, out, false);
      // Only ASCII ends a run: parts of other code pages are valid UTF-8 by chance.
      for (int i = start; i < in.position() && accentRun > 0; i++) {
        accentRun = in.get(i) >= 0 ? 0 : accentRun;
      }
      if (!result.isError()) {
        return result;
      }
      if (!out.hasRemaining()) {
        return CoderResult.OVERFLOW;
      }
      char accent = new String(new byte[] {in.get()}, WINDOWS_1252).charAt(0);
      out.put(++accentRun > MAX_ACCENT_RUN ? UNDECODABLE : accent);
    }
  }
}

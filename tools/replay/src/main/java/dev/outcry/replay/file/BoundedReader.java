package dev.outcry.replay.file;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Limits the text that one row can take, so that an unclosed quote cannot fill the memory. */
public final class BoundedReader extends FilterReader {
  private static final int MAX_ROW_CHARS = 1 << 20;

  private int rowChars;

  public BoundedReader(Reader text) {
    super(text);
  }

  public void startRow() {
    rowChars = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (rowChars > MAX_ROW_CHARS) {
      throw new IOException("the row runs past a million characters; is a quote left open?");
    }
    int count = in.read(buffer, offset, length);
    rowChars += Math.max(count, 0);
    return count;
  }
}

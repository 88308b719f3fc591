package dev.outcry.replay.file;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has stated about a file's format. A null field is detected from the file.
 *
 * @param zone the time zone of times that name none
 */
public record Dialect(
    @Nullable Charset encoding,
    @Nullable DecimalMark decimalMark,
    @Nullable DateOrder dateOrder,
    ZoneId zone) {
  public static final Dialect DETECT = new Dialect(null, null, null, ZoneOffset.UTC);

  /** What separates whole from fraction. The other mark may group thousands. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /** Whether 02/03/2026 is day, month, year or month, day, year. */
  public enum DateOrder {
    DMY,
    MDY
  }
}

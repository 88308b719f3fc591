package dev.outcry.wire;

import com.google.protobuf.ProtocolMessageEnum;
import java.util.Locale;

/** Spells the values of the schemas' enums as output and metrics show them. */
public final class EnumWords {
  private EnumWords() {}

  /** Returns {@code price_off_tick} for {@code REJECT_REASON_PRICE_OFF_TICK}, and so on. */
  public static <E extends Enum<E> & ProtocolMessageEnum> String of(E value) {
    // The first value of every enum in the schemas is its prefix followed by UNSPECIFIED.
    String first = value.getDeclaringClass().getEnumConstants()[0].name();
    return value.name().replace(first.replace("UNSPECIFIED", ""), "").toLowerCase(Locale.ROOT);
  }
}

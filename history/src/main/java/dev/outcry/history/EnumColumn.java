package dev.outcry.history;

import com.google.protobuf.ProtocolMessageEnum;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.LedgerEntryKind;
import dev.outcry.v1.Liquidity;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.EnumWords;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An enum of the API as the database spells it: {@code buy}, or null for unspecified. */
public final class EnumColumn<E extends Enum<E> & ProtocolMessageEnum> {
  public static final EnumColumn<Side> SIDES = new EnumColumn<>(Side.class);
  public static final EnumColumn<TimeInForce> TIMES_IN_FORCE = new EnumColumn<>(TimeInForce.class);
  public static final EnumColumn<SelfTradePrevention> SELF_TRADE_MODES =
      new EnumColumn<>(SelfTradePrevention.class);
  public static final EnumColumn<EndReason> END_REASONS = new EnumColumn<>(EndReason.class);
  public static final EnumColumn<RejectReason> REJECT_REASONS =
      new EnumColumn<>(RejectReason.class);
  public static final EnumColumn<Liquidity> LIQUIDITIES = new EnumColumn<>(Liquidity.class);
  public static final EnumColumn<LedgerEntryKind> LEDGER_KINDS =
      new EnumColumn<>(LedgerEntryKind.class);

  private final Map<E, String> words;
  private final Map<String, E> values = new HashMap<>();
  private final E unspecified;

  private EnumColumn(Class<E> type) {
    words = new EnumMap<>(type);
    E[] all = type.getEnumConstants();
    unspecified = all[0];
    // The last is UNRECOGNIZED.
    for (E value : Arrays.asList(all).subList(1, all.length - 1)) {
      words.put(value, EnumWords.of(value));
      values.put(EnumWords.of(value), value);
    }
  }

  public @Nullable String spell(E value) {
    return words.get(value);
  }

  /** A word from a newer build reads as unspecified. */
  public E read(@Nullable String word) {
    return values.getOrDefault(word, unspecified);
  }
}

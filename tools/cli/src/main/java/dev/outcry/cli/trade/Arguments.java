package dev.outcry.cli.trade;

import com.google.protobuf.ProtocolMessageEnum;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Phase;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values that commands take, and says what was expected of a bad one. */
public final class Arguments {
  private Arguments() {}

  /** If this is a trading command, teaches it to read decimals, times and the API's enums. */
  public static void registerConverters(CommandLine command) {
    if (command.getCommand() instanceof ExchangeCommand) {
      command
          .registerConverter(BigDecimal.class, Arguments::decimal)
          .registerConverter(Instant.class, Arguments::instant);
      registerChoice(command, Side.class);
      registerChoice(command, TimeInForce.class);
      registerChoice(command, SelfTradePrevention.class);
      registerChoice(command, Phase.class);
      registerChoice(command, Allocation.class);
    }
  }

  private static <E extends Enum<E> & ProtocolMessageEnum> void registerChoice(
      CommandLine command, Class<E> type) {
    command.registerConverter(type, text -> choice(type, text));
  }

  /** Refuses a flag's text unless it is good, and says what was expected. */
  public static void require(boolean good, String text, String expected) {
    if (!good) {
      throw new TypeConversionException("'" + text + "' is not " + expected);
    }
  }

  /** An instrument's symbol. */
  public static final class Symbol implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      require(Names.isSymbol(text), text, "a symbol: " + Names.SYMBOL_RULE);
      return text;
    }
  }

  /** An account's name. */
  public static final class AccountName implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      require(Names.isAccount(text), text, "an account: " + Names.ACCOUNT_RULE);
      return text;
    }
  }

  /** An account's name, or that of the venue's own account. */
  public static final class HolderName implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return text.equals(Names.FEES) ? text : new AccountName().convert(text);
    }
  }

  /** An asset's code. */
  public static final class AssetCode implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      require(Names.isAsset(text), text, "an asset: " + Names.ASSET_RULE);
      return text;
    }
  }

  /** An order's id, which is unsigned. */
  public static final class OrderId implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      require(
          text.matches("[0-9]{1,20}") && new BigInteger(text).bitLength() <= Long.SIZE,
          text,
          "an order id, which is a whole number below 2^64");
      return Long.parseUnsignedLong(text);
    }
  }

  private static BigDecimal decimal(String text) {
    require(
        text.matches("[-+]?([0-9]{1,40}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})"),
        text,
        "a decimal such as 1000.25, with no comma, exponent or unit");
    return new BigDecimal(text);
  }

  /** Reads an instant with its offset, or a time from now such as 90s. */
  private static Instant instant(String text) {
    if (text.matches("[0-9]{1,9}[smhd]")) {
      return Instant.now().plus(Duration.parse((text.endsWith("d") ? "P" : "PT") + text));
    }
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeParseException e) {
      throw new TypeConversionException(
          "'" + text + "' is neither a time such as 2030-01-31T16:00:00Z nor a span such as 90s");
    }
  }

  /** Reads one of an API enum's values, in the words that commands print. */
  static <E extends Enum<E> & ProtocolMessageEnum> E choice(Class<E> type, String text) {
    Map<String, E> choices = choices(type);
    E choice = choices.get(text.toLowerCase(Locale.ROOT).replace('-', '_'));
    require(choice != null, text, "one of " + String.join(", ", choices.keySet()));
    return Objects.requireNonNull(choice);
  }

  /** Returns the values of an API enum that a user may choose, each under its word. */
  public static <E extends Enum<E> & ProtocolMessageEnum> Map<String, E> choices(Class<E> type) {
    Map<String, E> choices = new LinkedHashMap<>();
    EnumSet.allOf(type).forEach(value -> choices.put(EnumWords.of(value), value));
    choices.keySet().removeAll(Set.of("unspecified", "unrecognized"));
    return choices;
  }
}

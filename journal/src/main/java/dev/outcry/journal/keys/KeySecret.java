package dev.outcry.journal.keys;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.log.v1.KeyEntry;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An API key as its holder has it: {@code outcry_ID_RANDOM}. The id is public, and starts with the
 * second in which it was made. The rest is 256 random bits, so a fast hash is as safe as a slow
 * one.
 */
public final class KeySecret {
  private static final String PREFIX = "outcry_";
  private static final int ID_LENGTH = 20;
  private static final Pattern FORM = Pattern.compile(PREFIX + "[0-9a-f]{20}_[0-9a-f]{64}");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{20}");
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String text;

  private KeySecret(String text) {
    this.text = text;
  }

  public static KeySecret generate(Instant now) {
    String second = HexFormat.of().toHexDigits((int) now.getEpochSecond());
    return new KeySecret(PREFIX + second + randomHex(6) + "_" + randomHex(32));
  }

  private static String randomHex(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Returns nothing if the text does not have the form of a key. */
  public static Optional<KeySecret> parse(String text) {
    return FORM.matcher(text).matches() ? Optional.of(new KeySecret(text)) : Optional.empty();
  }

  static boolean isId(String text) {
    return ID.matcher(text).matches();
  }

  /** Returns when the key with this id was made. */
  public static Instant birthOf(String id) {
    return Instant.ofEpochSecond(HexFormat.fromHexDigitsToLong(id, 0, 8));
  }

  public String id() {
    return text.substring(PREFIX.length(), PREFIX.length() + ID_LENGTH);
  }

  /** Returns the secret itself. */
  public String reveal() {
    return text;
  }

  /** Starts the entry that is stored in place of the secret. */
  public KeyEntry.Builder toEntry() {
    return KeyEntry.newBuilder()
        .setFormat(Formats.VERSION)
        .setId(id())
        .setSecretSha256(ByteString.copyFrom(hash()));
  }

  /** Compares in constant time. */
  public boolean matches(KeyEntry entry) {
    return MessageDigest.isEqual(hash(), entry.getSecretSha256().toByteArray());
  }

  private byte[] hash() {
    return Hashing.sha256().hashString(text, StandardCharsets.US_ASCII).asBytes();
  }

  @Override
  public String toString() {
    return "key " + id();
  }
}

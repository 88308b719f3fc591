package dev.outcry.journal.keys;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digest that stands in for state too large to keep. */
public final class Sha256 {
  private Sha256() {}

  public static MessageDigest create() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}

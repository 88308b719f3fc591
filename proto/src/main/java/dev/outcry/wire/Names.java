package dev.outcry.wire;

/** The alphabets and lengths of symbols and account names. */
public final class Names {
  public static final String SYMBOL_RULE =
      "a symbol is 1 to 32 ASCII letters, digits or any of . _ : / -, starting with a letter or"
          + " digit";
  public static final String ACCOUNT_RULE =
      "an account is 1 to 64 letters, digits, inner spaces or any of . _ : / @ + -, starting with a"
          + " letter or digit";

  public static final String ASSET_RULE = SYMBOL_RULE.replace("a symbol", "an asset's code");

  /** The venue's account, which takes fees and pays rebates. No trader can have its name. */
  public static final String FEES = "_fees";

  private Names() {}

  public static boolean isSymbol(String name) {
    return matches(name, 32, "._:/-", false);
  }

  public static boolean isAccount(String name) {
    return matches(name, 64, "._:/@+- ", true) && !name.endsWith(" ");
  }

  public static boolean isAsset(String code) {
    return isSymbol(code);
  }

  /** Returns whether this name can have money: an account, or {@link #FEES}. */
  public static boolean isHolder(String name) {
    return isAccount(name) || name.equals(FEES);
  }

  private static boolean matches(
      String name, int maxLength, String punctuation, boolean anyScript) {
    if (name.isEmpty() || name.length() > maxLength) {
      return false;
    }
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean letter = isAsciiLetterOrDigit(c) || (anyScript && isInScriptBlock(c));
      if (!letter && (i == 0 || punctuation.indexOf(c) < 0)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isAsciiLetterOrDigit(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
  }

  // Character.isLetter varies with the JDK, and a log must replay the same way on every JDK.
  private static boolean isInScriptBlock(char c) {
    return (c >= 0x00C0 && c <= 0x1FFF) || (c >= 0x3040 && c <= 0xD7A3);
  }
}

package dev.outcry.replay.file;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a time zone by its name, abbreviation or offset, in either case. */
public final class ZoneNames {
  private static final Pattern OFFSET = Pattern.compile("(?:utc|gmt)?([-+]\\d\\d?(?::?\\d\\d)?)");

  /** Leaves out abbreviations with several meanings, such as CST, BST and IST. */
  private static final Map<String, String> ABBREVIATIONS =
      Map.ofEntries(
          Map.entry("z", "+0"),
          Map.entry("est", "-5"),
          Map.entry("edt", "-4"),
          Map.entry("mst", "-7"),
          Map.entry("mdt", "-6"),
          Map.entry("pst", "-8"),
          Map.entry("pdt", "-7"),
          Map.entry("cest", "+2"),
          Map.entry("eest", "+3"),
          Map.entry("hkt", "+8"),
          Map.entry("sgt", "+8"),
          Map.entry("jst", "+9"),
          Map.entry("kst", "+9"),
          Map.entry("aest", "+10"),
          Map.entry("aedt", "+11"));

  private ZoneNames() {}

  /** Returns the zone that Europe/Paris, UTC, EST, +01:00 or the like stands for. */
  public static Optional<ZoneId> find(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    Matcher offset = OFFSET.matcher(ABBREVIATIONS.getOrDefault(name, name));
    if (!offset.matches()) {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(name::equalsIgnoreCase)
          .findAny()
          .map(ZoneId::of);
    }
    try {
      return Optional.of(ZoneId.ofOffset("UTC", WrittenTime.parseOffset(offset.group(1))));
    } catch (DateTimeException outOfRange) {
      return Optional.empty();
    }
  }
}

package dev.outcry.console.web;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps the pages of other sites from using a visitor's browser to reach the exchange. */
final class OriginCheck {
  private static final Pattern HOST = Pattern.compile("([\\w.-]+|\\[[0-9a-f:.]+])(?::\\d{1,5})?");

  /** Hosts that are safe from DNS rebinding, in which another site points its own name at us. */
  private static final Pattern LITERAL_HOST =
      Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[.*");

  private final Set<String> names;

  OriginCheck(Collection<String> names) {
    this.names = names.stream().map(OriginCheck::lowerCase).collect(Collectors.toUnmodifiableSet());
  }

  void checkHost(HttpCall call) {
    Matcher host = HOST.matcher(lowerCase(call.header("Host")));
    if (!host.matches()
        || !(LITERAL_HOST.matcher(host.group(1)).matches() || names.contains(host.group(1)))) {
      throw new HttpFailure(
          403, "the page is not served under this name: allow it with --web-name");
    }
  }

  /** A client that is not a browser sends neither header, and is let through. */
  void checkOrigin(HttpCall call) {
    String origin = call.header("Origin");
    String host = call.header("Host");
    boolean ours =
        origin.isEmpty()
            || origin.equalsIgnoreCase("http://" + host)
            || origin.equalsIgnoreCase("https://" + host);
    if (!ours || !call.header("Sec-Fetch-Site").matches("|none|same-origin")) {
      throw new HttpFailure(403, "a page from another origin may not call the exchange");
    }
  }

  private static String lowerCase(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}

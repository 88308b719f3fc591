package dev.outcry.console.web;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's own files, from the class path. */
final class StaticFiles {
  private static final Pattern PATH = Pattern.compile("(?:/[a-z-]{1,32}){1,2}\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  private StaticFiles() {}

  static CompletableFuture<Void> serve(HttpCall call) throws IOException {
    String path = call.path().equals("/") ? "/index.html" : call.path();
    Matcher parts = PATH.matcher(path);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    try (InputStream file =
        type == null ? null : StaticFiles.class.getResourceAsStream("page" + path)) {
      if (type == null || file == null) {
        throw new HttpFailure(404, "not found");
      }
      call.requireMethod("GET", "HEAD");
      return call.reply(200, type, file.readAllBytes());
    }
  }
}

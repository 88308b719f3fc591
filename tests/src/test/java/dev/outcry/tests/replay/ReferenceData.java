package dev.outcry.tests.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.Hashing;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files made elsewhere, which may not be redistributed and so lie beside the checkout. */
public final class ReferenceData {
  private ReferenceData() {}

  /** Skips the test if the file is absent. */
  public static Path file(String name) {
    Path file = Path.of(System.getProperty("outcry.root"), "..", "shared", name).normalize();
    assumeTrue(Files.exists(file), "skipped: the reference file " + file + " is absent");
    return file;
  }

  static String sha256(String text) {
    return Hashing.sha256().hashString(text, UTF_8).toString();
  }
}

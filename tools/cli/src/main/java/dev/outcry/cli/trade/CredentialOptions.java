package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command proves who it is, and whom it trusts. */
public final class CredentialOptions {
  private static final int MAX_FILE_BYTES = 4096;

  @Option(
      names = "--api-key-file",
      paramLabel = "FILE",
      description = "A file that holds the API key. Without it, OUTCRY_API_KEY is used.")
  private @Nullable Path keyFile;

  /** Exists so that OUTCRY_API_KEY is read. Hidden, since a typed secret shows in ps. */
  @Option(names = "--api-key", hidden = true)
  private @Nullable String key;

  @Option(names = "--tls", description = "Connect over TLS, trusting the JVM's authorities.")
  private boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "PEM",
      description = "Connect over TLS, trusting only the certificates in this file.")
  private @Nullable Path authority;

  /** Returns a client's builder that has these credentials. */
  public OutcryClient.Builder builder() {
    OutcryClient.Builder builder = OutcryClient.builder();
    String secret = keyFile == null ? key : read(keyFile);
    try {
      if (secret != null) {
        builder.apiKey(secret);
      }
      if (authority != null) {
        return builder.tls(authority);
      }
      return tls ? builder.tls() : builder;
    } catch (OutcryException e) {
      throw ServerOptions.classify(e);
    }
  }

  private static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAX_FILE_BYTES), StandardCharsets.UTF_8)
          .replace("\uFEFF", "");
    } catch (IOException e) {
      // The file's name is left out, in case the secret itself was given by mistake.
      throw Failure.usage("--api-key-file does not name a readable file");
    }
  }
}

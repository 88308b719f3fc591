package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** TLS on the gRPC API, or on the page of {@code outcry web}. */
final class TlsOptions {
  private static final String FLAGS = "--tls-cert and --tls-key";

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description = "Serve over TLS, with this certificate chain.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "Its private key.")
  private @Nullable Path key;

  ServerCredentials load() {
    if (certificate == null && key == null) {
      return InsecureServerCredentials.create();
    }
    if (certificate == null || key == null) {
      throw Failure.usage(FLAGS + " go together");
    }
    PemFiles.requirePair(certificate, key);
    try {
      return TlsServerCredentials.create(certificate.toFile(), key.toFile());
    } catch (IOException e) {
      throw Failure.usage("cannot read " + e.getMessage());
    }
  }

  @Nullable SSLContext loadForHttps() {
    if (certificate == null && key == null) {
      return null;
    }
    if (certificate == null || key == null) {
      throw Failure.usage(FLAGS + " go together");
    }
    return PemFiles.serverContext(certificate, key);
  }
}

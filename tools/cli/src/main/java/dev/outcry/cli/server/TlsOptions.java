package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** TLS on the gRPC API, or on the page of {@code outcry web}. */
final class TlsOptions {

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description = "Serve over TLS, with this certificate chain.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "Its private key.")
  private @Nullable Path key;

  ServerCredentials load() {
    List<File> pair = checkedPair();
    try {
      return pair.isEmpty()
          ? InsecureServerCredentials.create()
          : TlsServerCredentials.create(pair.get(0), pair.get(1));
    } catch (IOException e) {
      throw Failure.usage("cannot read " + e.getMessage());
    }
  }

  @Nullable SslContext loadForHttps() {
    List<File> pair = checkedPair();
    try {
      return pair.isEmpty() ? null : SslContextBuilder.forServer(pair.get(0), pair.get(1)).build();
    } catch (IOException | IllegalArgumentException e) {
      throw Failure.usage(certificate + ": not a chain of PEM certificates");
    }
  }

  /** Returns the certificate and its key, or nothing if TLS is off. */
  private List<File> checkedPair() {
    if (certificate == null || key == null) {
      Failure.require(certificate == null && key == null, "--tls-cert and --tls-key go together");
      return List.of();
    }
    PemFiles.requirePair(certificate, key);
    return List.of(certificate.toFile(), key.toFile());
  }
}

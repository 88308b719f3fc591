package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Mutual TLS from gateways to sequencers and matchers. */
final class ClusterTlsOptions {
  @Option(
      names = "--cluster-cert",
      paramLabel = "PEM",
      description =
          "This node's certificate, for mutual TLS from gateways to sequencers and matchers.")
  private @Nullable Path certificate;

  @Option(names = "--cluster-key", paramLabel = "PEM", description = "Its private key.")
  private @Nullable Path key;

  @Option(
      names = "--cluster-ca",
      paramLabel = "PEM",
      description = "The authority that signs the nodes' certificates, and no others.")
  private @Nullable Path authority;

  /** The credentials of both ends of a link from a gateway to a sequencer. */
  record Credentials(ServerCredentials sequencer, ChannelCredentials gateway) {}

  Credentials load() {
    if (certificate == null && key == null && authority == null) {
      return new Credentials(
          InsecureServerCredentials.create(), InsecureChannelCredentials.create());
    }
    if (certificate == null || key == null || authority == null) {
      throw Failure.usage("--cluster-cert, --cluster-key and --cluster-ca go together");
    }
    PemFiles.requirePair(certificate, key);
    PemFiles.requireCertificate(authority);
    try {
      return new Credentials(
          TlsServerCredentials.newBuilder()
              .keyManager(certificate.toFile(), key.toFile())
              .trustManager(authority.toFile())
              .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
              .build(),
          TlsChannelCredentials.newBuilder()
              .keyManager(certificate.toFile(), key.toFile())
              .trustManager(authority.toFile())
              .build());
    } catch (IOException e) {
      throw Failure.usage("cannot read " + e.getMessage());
    }
  }
}

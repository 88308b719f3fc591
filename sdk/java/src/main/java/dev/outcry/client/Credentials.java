package dev.outcry.client;

import dev.outcry.v1.AccessServiceGrpc;
import dev.outcry.v1.GetCallerRequest;
import dev.outcry.wire.Headers;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;

/** Builds gRPC credentials from API keys and certificates. No error message contains a key. */
final class Credentials {
  static final ClientInterceptor NO_KEY = MetadataUtils.newAttachHeadersInterceptor(new Metadata());

  private Credentials() {}

  static ClientInterceptor bearer(String apiKey) {
    String key = apiKey.strip();
    if (!key.matches("[!-~]{1,256}")) {
      throw new OutcryException(
          Status.Code.INVALID_ARGUMENT,
          "an API key is one word, as 'outcry keys create' prints it");
    }
    Metadata headers = new Metadata();
    headers.put(Headers.AUTHORIZATION, "Bearer " + key);
    return MetadataUtils.newAttachHeadersInterceptor(headers);
  }

  static ChannelCredentials trusting(Path pem) {
    try (InputStream in = Files.newInputStream(pem)) {
      // gRPC would find a bad file only later, and not name it.
      CertificateFactory.getInstance("X.509").generateCertificate(in);
      return TlsChannelCredentials.newBuilder().trustManager(pem.toFile()).build();
    } catch (IOException | CertificateException e) {
      throw new OutcryException(
          Status.Code.INVALID_ARGUMENT, pem + ": not a readable PEM certificate");
    }
  }

  /** Explains why a channel does not connect. gRPC reveals the cause only to a failed call. */
  static String hint(Channel unconnected) {
    try {
      AccessServiceGrpc.newBlockingStub(unconnected)
          .withDeadlineAfter(1, TimeUnit.SECONDS)
          .getCaller(GetCallerRequest.getDefaultInstance());
    } catch (StatusRuntimeException e) {
      Throwable cause = e.getCause();
      if (cause instanceof SSLException) {
        while (cause.getCause() != null) {
          cause = cause.getCause();
        }
        boolean plain = String.valueOf(cause.getMessage()).startsWith("not an SSL");
        return plain ? ": it does not use TLS" : ": TLS failed: " + cause.getMessage();
      }
      boolean absent =
          cause instanceof ConnectException
              || (cause != null && cause.getCause() instanceof UnknownHostException)
              || cause instanceof UnknownHostException;
      if (!absent && e.getStatus().getCode() != Status.Code.DEADLINE_EXCEEDED) {
        return "; is it running, and does it need TLS?";
      }
    }
    return "; is it running?";
  }
}

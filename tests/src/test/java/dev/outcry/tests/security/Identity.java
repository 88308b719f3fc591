package dev.outcry.tests.security;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A new self-signed certificate and its key, as PEM files. */
public record Identity(Path certificate, Path key) {
  public static Identity make(Path folder, String name, String san)
      throws IOException, InterruptedException, GeneralSecurityException {
    Path store = folder.resolve(name + ".p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of(
            "-J-XX:TieredStopAtLevel=1",
            "-genkeypair",
            "-keyalg",
            "EC",
            "-alias",
            name,
            "-dname",
            "CN=" + name,
            "-ext",
            "san=" + san,
            "-storepass",
            "changeit",
            "-keystore",
            store.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    char[] password = "changeit".toCharArray();
    KeyStore made = KeyStore.getInstance(store.toFile(), password);
    return new Identity(
        pem(folder.resolve(name + ".crt"), "CERTIFICATE", made.getCertificate(name).getEncoded()),
        pem(
            folder.resolve(name + ".key"),
            "PRIVATE KEY",
            made.getKey(name, password).getEncoded()));
  }

  /** Credentials for a client that trusts this certificate alone. */
  TlsChannelCredentials.Builder trusted() throws IOException {
    return TlsChannelCredentials.newBuilder().trustManager(certificate.toFile());
  }

  private static Path pem(Path file, String label, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    return Files.writeString(
        file, "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(label, body, label));
  }
}

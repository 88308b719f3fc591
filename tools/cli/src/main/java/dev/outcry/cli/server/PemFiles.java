package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Checks certificates and keys at start, before they fail a handshake. No error quotes them. */
final class PemFiles {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private PemFiles() {}

  /** Returns the public key of the file's first certificate. */
  static PublicKey requireCertificate(Path file) {
    try {
      var in = new ByteArrayInputStream(read(file));
      return CertificateFactory.getInstance("X.509").generateCertificate(in).getPublicKey();
    } catch (CertificateException e) {
      throw Failure.usage(file + ": not a PEM certificate");
    }
  }

  /** Returns the private key. */
  static PrivateKey requirePair(Path certificate, Path key) {
    PublicKey expected = requireCertificate(certificate);
    Matcher pem = KEY.matcher(new String(read(key), StandardCharsets.US_ASCII));
    if (!pem.find()) {
      throw Failure.usage(
          key + ": not an unencrypted PKCS#8 key; 'openssl pkcs8 -topk8 -nocrypt' makes one");
    }
    return partnerOf(expected, pem.group(1))
        .orElseThrow(() -> Failure.usage(key + ": not the RSA or EC key of " + certificate));
  }

  private static Optional<PrivateKey> partnerOf(PublicKey expected, String privateBase64) {
    String kind = expected.getAlgorithm();
    try {
      var encoded = new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(privateBase64));
      PrivateKey key = KeyFactory.getInstance(kind).generatePrivate(encoded);
      var signature =
          Signature.getInstance(kind.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(expected);
      return signature.verify(signed) ? Optional.of(key) : Optional.empty();
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Loads a pair for the JDK's HTTPS server, which cannot read PEM. */
  static SSLContext serverContext(Path certificate, Path key) {
    PrivateKey secret = requirePair(certificate, key);
    char[] noPassword = {};
    try {
      var in = new ByteArrayInputStream(read(certificate));
      var chain = CertificateFactory.getInstance("X.509").generateCertificates(in);
      var store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      store.setKeyEntry("server", secret, noPassword, chain.toArray(Certificate[]::new));
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, noPassword);
      var context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw Failure.usage(certificate + ": not a chain of PEM certificates");
    }
  }

  private static byte[] read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES);
    } catch (IOException e) {
      throw Failure.unreadable(file);
    }
  }
}

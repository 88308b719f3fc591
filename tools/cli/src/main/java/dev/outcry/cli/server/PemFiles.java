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
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

  static void requirePair(Path certificate, Path key) {
    PublicKey expected = requireCertificate(certificate);
    Matcher pem = KEY.matcher(new String(read(key), StandardCharsets.US_ASCII));
    if (!pem.find()) {
      throw Failure.usage(
          key + ": not an unencrypted PKCS#8 key; 'openssl pkcs8 -topk8 -nocrypt' makes one");
    }
    Failure.require(
        isPair(expected, pem.group(1)), key + ": not the RSA or EC key of " + certificate);
  }

  private static boolean isPair(PublicKey expected, String privateBase64) {
    String kind = expected.getAlgorithm();
    try {
      var encoded = new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(privateBase64));
      PrivateKey key = KeyFactory.getInstance(kind).generatePrivate(encoded);
      var signature =
          Signature.getInstance(kind.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(expected);
      return signature.verify(signed);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return false;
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

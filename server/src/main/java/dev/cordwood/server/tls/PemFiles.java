package dev.cordwood.server.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** A certificate chain and its key, as read from two PEM files. */
record PemFiles(X509Certificate[] chain, PrivateKey key) {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z ]+)-----([A-Za-z0-9+/=\\s]+)-----END");
  private static final int SEQUENCE = 0x30;
  private static final int INTEGER = 0x02;
  private static final int OCTETS = 0x04;

  static PemFiles read(Path certificateFile, Path keyFile) throws IOException {
    try {
      List<X509Certificate> chain = certificates(certificateFile);

      PrivateKey key = key(keyFile, chain.getFirst());
      if (!belongTogether(key, chain.getFirst())) {
        throw new IOException(keyFile + " is not the key of " + certificateFile);
      }
      return new PemFiles(chain.toArray(X509Certificate[]::new), key);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(
          "cannot use %s with %s: %s".formatted(certificateFile, keyFile, e.getMessage()), e);
    }
  }

  static List<X509Certificate> certificates(Path file)
      throws IOException, GeneralSecurityException {
    CertificateFactory factory = CertificateFactory.getInstance("X.509");
    List<X509Certificate> certificates = new ArrayList<>();
    for (byte[] encoded : blocks(file, "CERTIFICATE")) {
      certificates.add(
          (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(encoded)));
    }
    if (certificates.isEmpty()) {
      throw new IOException(file + " holds no certificate in PEM form");
    }
    return certificates;
  }

  private static PrivateKey key(Path file, X509Certificate certificate)
      throws IOException, GeneralSecurityException {
    List<byte[]> keys = new ArrayList<>(blocks(file, "PRIVATE KEY"));
    for (byte[] bare : blocks(file, "(RSA|EC) PRIVATE KEY")) {
      // Java reads only PKCS #8, which is the older forms plus the algorithm's identifier.
      byte[] algorithm = firstElement(certificate.getPublicKey().getEncoded());
      keys.add(der(SEQUENCE, der(INTEGER, new byte[1]), algorithm, der(OCTETS, bare)));
    }
    if (keys.isEmpty()) {
      throw new IOException(file + " holds no unencrypted private key in PEM form");
    }
    return KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
        .generatePrivate(new PKCS8EncodedKeySpec(keys.getFirst()));
  }

  private static boolean belongTogether(PrivateKey key, X509Certificate certificate)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    return signature.verify(signed);
  }

  private static List<byte[]> blocks(Path file, String label) throws IOException {
    return BLOCK
        .matcher(Files.readString(file, ISO_8859_1))
        .results()
        .filter(block -> block.group(1).matches(label))
        .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
        .toList();
  }

  /** The first element of a DER sequence, which must be shorter than 128 bytes. */
  private static byte[] firstElement(byte[] sequence) {
    int from = 2 + (sequence[1] < 0 ? (sequence[1] & 0x7f) : 0);
    return Arrays.copyOfRange(sequence, from, from + 2 + sequence[from + 1]);
  }

  private static byte[] der(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}

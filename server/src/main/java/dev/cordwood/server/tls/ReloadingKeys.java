package dev.cordwood.server.tls;

import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.Socket;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/**
 * Gives each handshake the newest sound pair of certificate and key. An alias names one pair, so
 * that a handshake never mixes two.
 */
final class ReloadingKeys extends X509ExtendedKeyManager {
  private static final Logger LOG = System.getLogger(ReloadingKeys.class.getName());

  private final Path certificateFile;
  private final Path keyFile;
  private final List<PemFiles> pairs = new CopyOnWriteArrayList<>();
  private long readAt = System.nanoTime();

  ReloadingKeys(Path certificateFile, Path keyFile) throws IOException {
    this.certificateFile = certificateFile;
    this.keyFile = keyFile;
    pairs.add(PemFiles.read(certificateFile, keyFile));
  }

  private synchronized @Nullable String newest(String keyType) {
    if (System.nanoTime() - readAt > TimeUnit.SECONDS.toNanos(1)) {
      readAt = System.nanoTime();
      try {
        PemFiles read = PemFiles.read(certificateFile, keyFile);
        if (!Arrays.equals(read.chain(), pairs.getLast().chain())) {
          pairs.add(read);
        }
      } catch (IOException e) {
        LOG.log(Level.WARNING, "keeping the old certificate: " + StartException.describe(e));
      }
    }
    boolean fits = pairs.getLast().key().getAlgorithm().equals(keyType);
    return fits ? Integer.toString(pairs.size() - 1) : null;
  }

  @Override
  public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
    return newest(keyType);
  }

  @Override
  public @Nullable String chooseEngineServerAlias(
      String keyType, Principal[] issuers, SSLEngine engine) {
    return newest(keyType);
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return pairs.get(Integer.parseInt(alias)).chain().clone();
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return pairs.get(Integer.parseInt(alias)).key();
  }

  @Override
  public String[] getServerAliases(String keyType, Principal[] issuers) {
    return Stream.ofNullable(newest(keyType)).toArray(String[]::new);
  }

  @Override
  public String[] getClientAliases(String keyType, Principal[] issuers) {
    return getServerAliases(keyType, issuers);
  }

  @Override
  public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
    return newestOfAny(keyTypes);
  }

  @Override
  public @Nullable String chooseEngineClientAlias(
      String[] keyTypes, Principal[] issuers, SSLEngine engine) {
    return newestOfAny(keyTypes);
  }

  private @Nullable String newestOfAny(String[] keyTypes) {
    return Stream.of(keyTypes).map(this::newest).filter(Objects::nonNull).findFirst().orElse(null);
  }
}

package dev.cordwood.server.tls;

import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/** What this server needs to speak TLS to another. */
public final class ClientTls {
  private ClientTls() {}

  /**
   * Reads the files now, and the certificate and its key again when they change. Empty names stand
   * for the system's authorities and for no certificate.
   *
   * @param trustsAll whether to accept any certificate, and so any listener in between
   * @throws StartException if something cannot be used
   */
  public static SSLContext of(
      String authorityFile, String certificateFile, String keyFile, boolean trustsAll) {
    if (certificateFile.isEmpty() != keyFile.isEmpty()) {
      throw new StartException(
          "a client's certificate needs both a certificate file and a key file");
    }
    try {
      KeyManager[] keys =
          certificateFile.isEmpty()
              ? new KeyManager[0]
              : new KeyManager[] {new ReloadingKeys(Path.of(certificateFile), Path.of(keyFile))};
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          keys, trustsAll ? new TrustManager[] {new Credulous()} : trusting(authorityFile), null);
      return context;
    } catch (IOException e) {
      throw new StartException("cannot set up TLS: " + StartException.describe(e));
    } catch (GeneralSecurityException e) {
      throw new StartException("cannot set up TLS: " + e.getMessage());
    }
  }

  /**
   * For a client that speaks plain HTTP. It trusts nobody, and spares reading the system's list.
   */
  public static SSLContext unused() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(new KeyManager[0], new TrustManager[0], null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static TrustManager[] trusting(String file) throws IOException, GeneralSecurityException {
    KeyStore store = null;
    if (!file.isEmpty()) {
      store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      for (X509Certificate certificate : PemFiles.certificates(Path.of(file))) {
        store.setCertificateEntry(Integer.toString(store.size()), certificate);
      }
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static final class Credulous extends X509ExtendedTrustManager {
    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) {}

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("this context only makes connections");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}

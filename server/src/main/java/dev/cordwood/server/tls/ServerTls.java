package dev.cordwood.server.tls;

import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Locale;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;

/** What a listener needs to speak TLS. */
public record ServerTls(SSLContext context, SSLParameters parameters) {
  /**
   * Reads the files now, and again when they change.
   *
   * @param minVersion TLS13, or else TLS12, which is also the least for the older names
   * @param cipherSuites those allowed below TLS 1.3, or none for Java's choice
   * @throws StartException if something cannot be used
   */
  public static ServerTls of(
      String certificateFile, String keyFile, String minVersion, List<String> cipherSuites) {
    if (certificateFile.isEmpty() || keyFile.isEmpty()) {
      throw new StartException("TLS needs both a certificate file and a key file");
    }
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      KeyManager keys = new ReloadingKeys(Path.of(certificateFile), Path.of(keyFile));
      context.init(new KeyManager[] {keys}, new TrustManager[0], null);
      SSLParameters parameters = context.getDefaultSSLParameters();
      parameters.setProtocols(protocols(minVersion));
      if (!cipherSuites.isEmpty()) {
        parameters.setCipherSuites(suites(List.of(parameters.getCipherSuites()), cipherSuites));
      }
      return new ServerTls(RestrictedContext.of(context, parameters), parameters);
    } catch (IOException e) {
      throw new StartException("cannot set up TLS: " + StartException.describe(e));
    } catch (GeneralSecurityException e) {
      throw new StartException("cannot set up TLS: " + e.getMessage());
    }
  }

  private static String[] protocols(String minVersion) {
    return switch (minVersion.toUpperCase(Locale.ROOT)) {
      case "TLS13" -> new String[] {"TLSv1.3"};
      case "", "TLS10", "TLS11", "TLS12" -> new String[] {"TLSv1.3", "TLSv1.2"};
      default ->
          throw new StartException(
              "the least TLS version must be TLS12 or TLS13, not " + minVersion);
    };
  }

  private static String[] suites(List<String> usable, List<String> named) {
    List<String> wanted = named.stream().map(name -> name.toUpperCase(Locale.ROOT)).toList();
    for (String name : wanted) {
      if (!usable.contains(name)) {
        throw new StartException("the TLS cipher suite " + name + " is unknown or too weak");
      }
    }
    // Only the suites of TLS 1.2 have WITH in their names.
    return usable.stream()
        .filter(name -> wanted.contains(name) || !name.contains("_WITH_"))
        .toArray(String[]::new);
  }
}

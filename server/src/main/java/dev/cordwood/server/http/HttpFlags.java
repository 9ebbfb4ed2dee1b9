package dev.cordwood.server.http;

import dev.cordwood.server.tls.ServerTls;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Option;

/** Where and how the server listens. */
public final class HttpFlags {
  private static final String LOOPBACK = "127.0.0.1:9428";

  // A container sets the variable, so that a user's own flags need not repeat the address.
  @Option(
      names = "-httpListenAddr",
      description = "The addresses to listen on; :9428 means every interface.")
  List<String> addresses =
      List.of(Objects.requireNonNullElse(System.getenv("CORDWOOD_DEFAULT_ADDRESS"), LOOPBACK));

  @Option(
      names = "-httpListenAddr.useProxyProtocol",
      description = "For each address, whether connections start with HAProxy's PROXY header.")
  List<Boolean> proxied = List.of();

  @Option(names = "-tls", description = "For each address, whether it speaks HTTPS.")
  List<Boolean> tls = List.of();

  @Option(
      names = "-tlsCertFile",
      description =
          "For each address, the PEM file of its certificate chain. It is read again when it changes.")
  List<String> certificateFiles = List.of();

  @Option(names = "-tlsKeyFile", description = "For each address, the PEM file of its key.")
  List<String> keyFiles = List.of();

  @Option(names = "-tlsMinVersion", description = "For each address, TLS12 or TLS13.")
  List<String> minVersions = List.of("TLS12");

  @Option(names = "-tlsCipherSuites", description = "The cipher suites to allow for TLS 1.2.")
  List<String> cipherSuites = List.of();

  @Option(names = "-http.pathPrefix", description = "A prefix for every path, such as /logs.")
  String pathPrefix = "";

  @Option(
      names = "-http.idleConnTimeout",
      description = "How long a connection may go without a whole request; 0 for ever.")
  Duration idleTimeout = Duration.ofMinutes(1);

  @Option(
      names = "-http.connTimeout",
      description =
          "The age at which a connection is closed after its next reply, so that a balancer can move the client; 0 for never.")
  Duration connectionAge = Duration.ofMinutes(2);

  @Option(names = "-http.disableKeepAlive", description = "Close each connection after one reply.")
  boolean withoutKeepAlive;

  @Option(names = "-http.disableResponseCompression", description = "Never compress replies.")
  boolean withoutCompression;

  @Option(names = "-http.header.csp", description = "The Content-Security-Policy of every reply.")
  String contentSecurityPolicy = "";

  @Option(names = "-http.header.frameOptions", description = "The X-Frame-Options of every reply.")
  String frameOptions = "";

  @Option(
      names = "-http.header.hsts",
      description = "The Strict-Transport-Security of every reply.")
  String strictTransportSecurity = "";

  @Option(
      names = "-http.shutdownDelay",
      description =
          "How long a stopping server goes on working while /health fails, so that a balancer can move its clients.")
  Duration shutdownDelay = Duration.ZERO;

  @Option(
      names = "-http.maxGracefulShutdownDuration",
      description = "How long a stopping server waits for running requests.")
  Duration shutdownPatience = Duration.ofSeconds(7);

  /** For a listener that only this process uses, on any free port. */
  public static HttpFlags privateLoopback() {
    HttpFlags flags = new HttpFlags();
    flags.addresses = List.of("127.0.0.1:0");
    return flags;
  }

  List<Listener> listeners() {
    List<Listener> listeners = new ArrayList<>();
    for (int i = 0; i < addresses.size(); i++) {
      ServerTls secure =
          at(tls, i, false)
              ? ServerTls.of(
                  at(certificateFiles, i, ""),
                  at(keyFiles, i, ""),
                  at(minVersions, i, ""),
                  cipherSuites)
              : null;
      listeners.add(new Listener(addresses.get(i), secure, at(proxied, i, false)));
    }
    return listeners;
  }

  boolean hasDefaultAddress() {
    return addresses.equals(List.of(LOOPBACK));
  }

  /** Empty, or with a slash before it and none after. */
  String prefix() {
    return ("/" + pathPrefix).replaceAll("/+", "/").replaceFirst("/$", "");
  }

  Map<String, String> replyHeaders() {
    Map<String, String> headers = new HashMap<>();
    headers.put("X-Content-Type-Options", "nosniff");
    headers.put("Content-Security-Policy", contentSecurityPolicy);
    headers.put("X-Frame-Options", frameOptions);
    headers.put("Strict-Transport-Security", strictTransportSecurity);
    headers.values().removeIf(String::isEmpty);
    return headers;
  }

  /** A lone value holds for every address. */
  private static <T> T at(List<T> values, int address, T otherwise) {
    return values.size() == 1
        ? values.getFirst()
        : address < values.size() ? values.get(address) : otherwise;
  }
}

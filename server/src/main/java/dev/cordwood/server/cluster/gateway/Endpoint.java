package dev.cordwood.server.cluster.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.tls.ClientTls;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Executors;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import picocli.CommandLine.TypeConversionException;

/** Where a node is, and what it takes to be let in. */
final class Endpoint {
  private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(3);
  private static final int DEFAULT_PORT = 9428;

  final HttpClient client;
  private final URI base;
  private final String serverName;
  private final Secret username;
  private final Secret password;
  private final Secret token;

  /** Throws a StartException if the flags for the node at {@code index} are wrong. */
  Endpoint(String address, GatewayFlags flags, int index) {
    boolean secure = flags.at("tls", flags.tls, index, false);
    base = parse(address, secure);
    serverName = flags.at("tlsServerName", flags.serverNames, index, "");
    username =
        secret(
            Secret.literal(flags.at("username", flags.usernames, index, "")),
            flags.at("usernameFile", flags.usernameFiles, index, ""));
    password =
        secret(
            flags.at("password", flags.passwords, index, Secret.NONE),
            flags.at("passwordFile", flags.passwordFiles, index, ""));
    token =
        secret(
            flags.at("bearerToken", flags.tokens, index, Secret.NONE),
            flags.at("bearerTokenFile", flags.tokenFiles, index, ""));
    if (token.isSet() ? username.isSet() : (password.isSet() && !username.isSet())) {
      throw new StartException(
          "the node " + address + " needs either a token, or a user's name and password");
    }
    String authorities = flags.at("tlsCAFile", flags.authorityFiles, index, "");
    String certificate = flags.at("tlsCertFile", flags.certificateFiles, index, "");
    if (!secure && !(authorities + certificate + serverName).isEmpty()) {
      throw new StartException(
          "the node " + address + " has TLS settings, but not -storageNode.tls");
    }
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .connectTimeout(CONNECT_PATIENCE)
            // Its tasks are short, and handing them to other threads costs more than they do.
            .executor(secure ? Executors.newVirtualThreadPerTaskExecutor() : Runnable::run)
            .sslContext(
                secure
                    ? ClientTls.of(
                        authorities,
                        certificate,
                        flags.at("tlsKeyFile", flags.keyFiles, index, ""),
                        flags.at("tlsInsecureSkipVerify", flags.unverified, index, false))
                    : ClientTls.unused());
    if (!serverName.isEmpty()) {
      SSLParameters parameters = new SSLParameters();
      parameters.setServerNames(List.of(new SNIHostName(serverName)));
      builder.sslParameters(parameters);
    }
    client = builder.build();
  }

  private static URI parse(String address, boolean secure) {
    try {
      URI uri = new URI((secure ? "https://" : "http://") + address).parseServerAuthority();
      if (uri.getHost() != null
          && uri.getUserInfo() == null
          && uri.getQuery() == null
          && uri.getPort() <= 0xffff) {
        int port = uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort();
        return new URI(
            uri.getScheme(),
            null,
            uri.getHost(),
            port,
            uri.getPath().replaceAll("/+$", ""),
            null,
            null);
      }
    } catch (URISyntaxException _) {
      // The message below says more.
    }
    throw new StartException(
        "-storageNode needs HOST:PORT or GROUP/HOST:PORT, not " + Quoting.quote(address));
  }

  private static Secret secret(Secret given, String file) {
    try {
      return file.isEmpty() ? given : Secret.of("file://" + file);
    } catch (TypeConversionException e) {
      throw new StartException("cannot read the credentials for a storage node: " + e.getMessage());
    }
  }

  HttpRequest.Builder request(String pathAndQuery) throws UnknownHostException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(origin() + base.getRawPath() + pathAndQuery));
    if (token.isSet()) {
      request.header("Authorization", "Bearer " + token.reveal());
    } else if (username.isSet()) {
      byte[] pair = (username.reveal() + ":" + password.reveal()).getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    return request;
  }

  /** Java's client checks a certificate against a chosen name only if the URL has an address. */
  private String origin() throws UnknownHostException {
    String host = base.getHost();
    if (!serverName.isEmpty()) {
      String address = InetAddress.getByName(host).getHostAddress();
      host = address.contains(":") ? "[" + address + "]" : address;
    }
    return base.getScheme() + "://" + host + ":" + base.getPort();
  }
}

package dev.cordwood.server.mcp.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.tls.ClientTls;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;

/**
 * The server's {@code /mcp}. What this says of failures has no secret and none of the URL's
 * arguments.
 */
final class Remote {
  private static final int LONGEST_REASON = 300;

  private final McpCommand options;
  private final String address;
  private final URI uri;
  private final HttpClient client;

  /** Throws {@link StartException} if a flag is wrong. */
  Remote(McpCommand options) {
    this.options = options;
    String[] parts =
        (options.url.contains("://") ? options.url : "http://" + options.url).split("\\?", 2);
    address = parts[0].replaceFirst("(/mcp)?/*$", "") + "/mcp";
    try {
      uri = new URI(parts.length == 1 ? address : address + "?" + parts[1]);
    } catch (URISyntaxException e) {
      throw new StartException(
          "-url is wrong: %s at character %d; percent-encode its arguments"
              .formatted(e.getReason(), e.getIndex() + 1));
    }
    if (uri.getRawUserInfo() != null) {
      throw new StartException(
          "-url cannot hold credentials; set CORDWOOD_USERNAME and CORDWOOD_PASSWORD");
    }
    if (uri.getHost() == null
        || uri.getPort() > 65535
        || !Set.of("http", "https").contains(uri.getScheme())) {
      throw new StartException("-url must be like http://HOST:PORT or https://HOST");
    }
    var _ = request(Map.of());
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .sslContext(
                uri.getScheme().equals("https")
                    ? ClientTls.of(options.authorityFile, "", "", false)
                    : ClientTls.unused())
            .build();
  }

  /** Cancelling the result closes its connection, which ends the query. */
  CompletableFuture<HttpResponse<String>> post(String message, Map<String, String> headers) {
    return client.sendAsync(
        request(headers).POST(BodyPublishers.ofString(message)).build(),
        BodyHandlers.ofString(UTF_8));
  }

  String explain(Throwable failure) {
    if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException) {
      return "no Cordwood server answers at " + address + "; start one, or name another with -url";
    }
    String hint =
        failure instanceof SSLException ? "; check that it speaks TLS, and see -tlsCAFile" : "";
    return "the connection to " + address + " failed: " + failure + hint;
  }

  String explain(HttpResponse<String> reply) {
    String line = reply.body().strip().lines().findFirst().orElse("");
    String hint =
        switch (reply.statusCode()) {
          case 401 -> "; set CORDWOOD_TOKEN, or CORDWOOD_USERNAME and CORDWOOD_PASSWORD";
          case 200, 301, 302, 307, 308, 404 -> "; check that -url names a Cordwood server";
          default -> "";
        };
    return "%s answered %d: %s%s"
        .formatted(
            address,
            reply.statusCode(),
            line.substring(0, Math.min(line.length(), LONGEST_REASON)),
            hint);
  }

  /** Secrets are read anew for each request, since their files may change. */
  private HttpRequest.Builder request(Map<String, String> headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(uri)
            .header("Content-Type", "application/json")
            .header("Accept", "application/json, text/event-stream");
    headers.forEach(request::header);
    if (options.tenant != null) {
      request.header("AccountID", Integer.toUnsignedString(options.tenant.accountId()));
      request.header("ProjectID", Integer.toUnsignedString(options.tenant.projectId()));
    }
    try {
      if (options.token.isSet()) {
        request.header("Authorization", "Bearer " + options.token.reveal());
      } else if (!options.username.isEmpty()) {
        String pair = options.username + ":" + options.password.reveal();
        request.header(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
      }
      for (String header : options.headers) {
        int colon = header.indexOf(':');
        request.header(
            header.substring(0, Math.max(colon, 0)).strip(), header.substring(colon + 1).strip());
      }
    } catch (IllegalArgumentException _) {
      // Its message would show the value.
      throw new StartException(
          "the token or a -header cannot be sent; a header is like 'Name: value', on one line");
    }
    return request;
  }
}

package dev.cordwood.server.rules.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Durations;
import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.tls.ClientTls;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** Another server's route that takes POSTs, and what it takes to be let in. */
public final class Target implements AutoCloseable {
  private static final int MOST_REASON_BYTES = 300;
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofMinutes(5);

  /** These say that the way is barred for now, and nothing about what was sent. */
  private static final Set<Integer> PASSING_REFUSALS = Set.of(401, 403, 404, 408, 429);

  /** The flags of one target. {@code prefix} is what their names start with. */
  record Settings(
      String prefix, String url, Login login, Tls tls, String headers, Duration timeout) {}

  record Login(
      String username, Secret password, String passwordFile, Secret token, String tokenFile) {}

  record Tls(
      String authorityFile,
      String certificateFile,
      String keyFile,
      String serverName,
      boolean unverified) {}

  /** How a request ended. */
  sealed interface Outcome {}

  record Accepted() implements Outcome {}

  /** The same request would be refused again. */
  record Refused(String reason) implements Outcome {}

  /** It may work later, but not before {@code retryAfter}. */
  record Failed(String reason, Duration retryAfter) implements Outcome {}

  private final Settings settings;
  private final URI url;
  private final String path;
  private final String username;
  private final Secret password;
  private final Secret token;
  private final Map<String, String> headers;
  private final javax.net.ssl.SSLContext tls;
  private @Nullable HttpClient client;

  /** Adds {@code route} to a URL that lacks it. Throws a StartException if a flag is wrong. */
  Target(Settings settings, String route) {
    this.settings = settings;
    url = parse(settings.url());
    String given = route.isEmpty() ? url.getRawPath() : url.getRawPath().replaceFirst("/+$", "");
    path = given.endsWith(route) ? given : given + route;
    Login login = settings.login();
    String[] inUrl = Objects.requireNonNullElse(url.getRawUserInfo(), "").split(":", 2);
    username = login.username().isEmpty() ? decode(inUrl[0]) : login.username();
    password =
        secret(
            login.password().isSet() || inUrl.length < 2
                ? login.password()
                : Secret.literal(decode(inUrl[1])),
            login.passwordFile());
    token = secret(login.token(), login.tokenFile());
    if (username.isEmpty() ? password.isSet() : token.isSet()) {
      throw new StartException(
          settings.prefix() + ".url needs either a token, or a user's name and password");
    }
    if (!settings.timeout().isPositive()) {
      throw new StartException(settings.prefix() + ".sendTimeout must be more than 0");
    }
    headers = headers(settings.headers());
    tls = context(settings.tls());
  }

  /** The URL without its credentials and arguments, for logs and metrics. */
  @Override
  public String toString() {
    return origin(url.getHost()) + path;
  }

  /** One thread at a time posts. {@code own} are header names and values in turn. */
  Outcome post(byte[] body, String... own) throws InterruptedException {
    ByteArrayOutputStream reason = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> pending;
    try {
      pending =
          client()
              .sendAsync(
                  request(body, own),
                  HttpResponse.BodyHandlers.ofByteArrayConsumer(
                      chunk ->
                          chunk.ifPresent(
                              bytes ->
                                  reason.write(
                                      bytes,
                                      0,
                                      Math.min(bytes.length, MOST_REASON_BYTES - reason.size())))));
    } catch (UnknownHostException _) {
      return new Failed("the host is unknown", Duration.ZERO);
    } catch (IllegalArgumentException _) {
      // The exception's message would show the secret.
      return new Failed("the token has characters that a header cannot have", Duration.ZERO);
    }
    try {
      // A request's own timeout would end with the reply's headers.
      return outcome(
          pending.get(settings.timeout().toNanos(), TimeUnit.NANOSECONDS), reason.toString(UTF_8));
    } catch (TimeoutException _) {
      return new Failed(
          "no answer in " + Durations.format(settings.timeout().toNanos()), Duration.ZERO);
    } catch (ExecutionException e) {
      return new Failed(
          e.getCause() instanceof java.net.ConnectException
              ? "cannot connect"
              : String.valueOf(e.getCause()),
          Duration.ZERO);
    } finally {
      pending.cancel(true);
    }
  }

  @Override
  public synchronized void close() {
    if (client != null) {
      client.shutdownNow();
    }
  }

  private static Outcome outcome(HttpResponse<Void> reply, String body) {
    int status = reply.statusCode();
    if (status / 100 == 2) {
      return new Accepted();
    }
    String reason = ("status " + status + " " + body.replaceAll("\\p{Cntrl}+", " ")).strip();
    if (status / 100 == 4 && !PASSING_REFUSALS.contains(status)) {
      return new Refused(reason);
    }
    long seconds =
        reply
            .headers()
            .firstValue("Retry-After")
            .filter(text -> text.matches("\\d{1,9}"))
            .map(Long::parseLong)
            .orElse(0L);
    return new Failed(
        reason, Duration.ofSeconds(Math.min(seconds, LONGEST_RETRY_AFTER.toSeconds())));
  }

  private HttpRequest request(byte[] body, String... own) throws UnknownHostException {
    String host = url.getHost();
    if (!settings.tls().serverName().isEmpty()) {
      // Java's client checks a certificate against a chosen name only if the URL has an address.
      String address = InetAddress.getByName(host).getHostAddress();
      host = address.contains(":") ? "[" + address + "]" : address;
    }
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    origin(host)
                        + path
                        + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery())))
            .POST(HttpRequest.BodyPublishers.ofByteArray(body))
            .header("User-Agent", "cordwood/" + Version.number())
            .headers(own);
    headers.forEach(request::setHeader);
    if (token.isSet()) {
      request.setHeader("Authorization", "Bearer " + token.reveal());
    } else if (!username.isEmpty()) {
      byte[] pair = (username + ":" + password.reveal()).getBytes(UTF_8);
      request.setHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    return request.build();
  }

  private synchronized HttpClient client() {
    if (client == null) {
      SSLParameters parameters = new SSLParameters();
      if (!settings.tls().serverName().isEmpty()) {
        parameters.setServerNames(List.of(new SNIHostName(settings.tls().serverName())));
      }
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .executor(Executors.newVirtualThreadPerTaskExecutor())
              .sslContext(tls)
              .sslParameters(parameters)
              .build();
    }
    return client;
  }

  private String origin(String host) {
    return url.getScheme() + "://" + host + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }

  private URI parse(String text) {
    try {
      URI parsed = new URI(text).parseServerAuthority();
      if (text.matches("https?://.*") && parsed.getHost() != null && parsed.getPort() <= 0xffff) {
        return parsed;
      }
    } catch (URISyntaxException _) {
      // Its message would show any password in the URL.
    }
    throw new StartException(
        settings.prefix() + ".url must be like http://HOST:PORT or https://HOST/PATH");
  }

  private javax.net.ssl.SSLContext context(Tls given) {
    if (url.getScheme().equals("http")) {
      if (!(given.authorityFile() + given.certificateFile() + given.serverName()).isEmpty()) {
        throw new StartException(
            settings.prefix() + ".url has TLS settings, but does not start with https://");
      }
      return ClientTls.unused();
    }
    if (!given.serverName().matches("([A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?(\\.(?!$)|$))*")) {
      throw new StartException(settings.prefix() + ".tlsServerName must be a host's name");
    }
    return ClientTls.of(
        given.authorityFile(), given.certificateFile(), given.keyFile(), given.unverified());
  }

  private Map<String, String> headers(String text) {
    Map<String, String> parsed = new LinkedHashMap<>();
    for (String header : text.isEmpty() ? new String[0] : text.split("\\^\\^", -1)) {
      String[] parts = header.split(":", 2);
      if (parts.length < 2 || !isSettable(parts[0].strip(), parts[1].strip())) {
        throw new StartException(
            settings.prefix()
                + ".headers must be like 'Name: value^^Other: value', and cannot set Host, Connection or Content-Length");
      }
      parsed.put(parts[0].strip(), parts[1].strip());
    }
    return parsed;
  }

  private static boolean isSettable(String name, String value) {
    try {
      HttpRequest.newBuilder().header(name, value);
      return true;
    } catch (IllegalArgumentException _) {
      return false;
    }
  }

  private Secret secret(Secret given, String file) {
    try {
      return file.isEmpty() ? given : Secret.of("file://" + file);
    } catch (TypeConversionException e) {
      throw new StartException(
          "cannot read the credentials for " + settings.prefix() + ".url: " + e.getMessage());
    }
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }
}

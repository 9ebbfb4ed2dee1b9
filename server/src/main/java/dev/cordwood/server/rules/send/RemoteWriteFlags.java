package dev.cordwood.server.rules.send;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where recorded series go. */
public final class RemoteWriteFlags {
  /** Mimir, Thanos and others name the route differently, and Loki's ruler is given all of it. */
  private static final Pattern OWN_ROUTE =
      Pattern.compile("https?://[^?]+/(push|receive|write|remote_write)(\\?.*)?");

  @Option(
      names = "-remoteWrite.url",
      converter = Hidden.class,
      description =
          "The server that takes recorded series by Prometheus's remote write, such as http://127.0.0.1:9090.")
  Secret url = Secret.NONE;

  @Option(
      names = "-remoteWrite.disablePathAppend",
      description = "Do not add /api/v1/write to -remoteWrite.url.")
  boolean exactUrl;

  @Option(
      names = "-remoteWrite.maxQueueSize",
      description = "How many samples may wait on disk. Beyond that, the oldest are dropped.")
  long maxQueueSize = 1_000_000;

  @Option(
      names = "-remoteWrite.basicAuth.username",
      description = "The name for Basic Auth in remote write.")
  String username = "";

  @Option(names = "-remoteWrite.basicAuth.password", description = "That user's password.")
  Secret password = Secret.NONE;

  @Option(names = "-remoteWrite.basicAuth.passwordFile", description = "A file with that password.")
  String passwordFile = "";

  @Option(names = "-remoteWrite.bearerToken", description = "The token for remote write.")
  Secret token = Secret.NONE;

  @Option(names = "-remoteWrite.bearerTokenFile", description = "A file with that token.")
  String tokenFile = "";

  @Option(
      names = "-remoteWrite.headers",
      converter = Hidden.class,
      description = "More headers for remote write, as 'Name: value^^Other: value'.")
  Secret headers = Secret.NONE;

  @Option(
      names = "-remoteWrite.tlsCAFile",
      description =
          "The PEM file of the authorities to trust in remote write, in place of the system's.")
  String authorityFile = "";

  @Option(
      names = "-remoteWrite.tlsCertFile",
      description = "The PEM file of the certificate to show in remote write.")
  String certificateFile = "";

  @Option(names = "-remoteWrite.tlsKeyFile", description = "The PEM file of its key.")
  String keyFile = "";

  @Option(
      names = "-remoteWrite.tlsServerName",
      description = "The name that the receiver's certificate must have, if not its host's.")
  String serverName = "";

  @Option(
      names = "-remoteWrite.tlsInsecureSkipVerify",
      description = "Accept any certificate in remote write.")
  boolean unverified;

  @Option(
      names = "-remoteWrite.sendTimeout",
      description = "How long the receiver may take to answer.")
  Duration timeout = Duration.ofSeconds(30);

  public boolean isSet() {
    return url.isSet();
  }

  public long maxQueueSize() {
    return maxQueueSize;
  }

  /** Null without a URL. Throws a StartException if the flags are wrong. */
  public @Nullable Target target() {
    if (maxQueueSize < 1) {
      throw new StartException("-remoteWrite.maxQueueSize must be at least 1");
    }
    if (!isSet()) {
      return null;
    }
    return new Target(
        new Target.Settings(
            "-remoteWrite",
            url.reveal(),
            new Target.Login(username, password, passwordFile, token, tokenFile),
            new Target.Tls(authorityFile, certificateFile, keyFile, serverName, unverified),
            headers.reveal(),
            timeout),
        exactUrl || OWN_ROUTE.matcher(url.reveal()).matches() ? "" : "/api/v1/write");
  }
}

package dev.cordwood.server.rules.send;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Option;

/** The Alertmanagers and how to reach them. A list has one item for all, or one for each. */
public final class NotifierFlags {
  @Option(
      names = "-notifier.url",
      converter = Hidden.class,
      description = "The Alertmanagers, such as http://127.0.0.1:9093. Each gets every alert.")
  List<Secret> urls = List.of();

  @Option(names = "-notifier.blackhole", description = "Says that alerts are meant to go nowhere.")
  boolean blackhole;

  @Option(
      names = "-notifier.basicAuth.username",
      description = "The name for Basic Auth at each Alertmanager.")
  List<String> usernames = List.of();

  @Option(names = "-notifier.basicAuth.password", description = "That user's password.")
  List<Secret> passwords = List.of();

  @Option(names = "-notifier.basicAuth.passwordFile", description = "A file with that password.")
  List<String> passwordFiles = List.of();

  @Option(names = "-notifier.bearerToken", description = "The token for each Alertmanager.")
  List<Secret> tokens = List.of();

  @Option(names = "-notifier.bearerTokenFile", description = "A file with that token.")
  List<String> tokenFiles = List.of();

  @Option(
      names = "-notifier.headers",
      converter = Hidden.class,
      description = "More headers for each Alertmanager, as 'Name: value^^Other: value'.")
  List<Secret> headers = List.of();

  @Option(
      names = "-notifier.tlsCAFile",
      description =
          "The PEM file of the authorities to trust for each Alertmanager, in place of the system's.")
  List<String> authorityFiles = List.of();

  @Option(
      names = "-notifier.tlsCertFile",
      description = "The PEM file of the certificate to show to each Alertmanager.")
  List<String> certificateFiles = List.of();

  @Option(names = "-notifier.tlsKeyFile", description = "The PEM file of its key.")
  List<String> keyFiles = List.of();

  @Option(
      names = "-notifier.tlsServerName",
      description = "The name that each Alertmanager's certificate must have, if not its host's.")
  List<String> serverNames = List.of();

  @Option(
      names = "-notifier.tlsInsecureSkipVerify",
      description = "Whether to accept any certificate from each Alertmanager.")
  List<Boolean> unverified = List.of();

  @Option(
      names = "-notifier.sendTimeout",
      description = "How long an Alertmanager may take to answer.")
  Duration timeout = Duration.ofSeconds(10);

  public boolean isSet() {
    return blackhole || !urls.isEmpty();
  }

  /** Throws a StartException if the flags are wrong. */
  public List<Target> targets() {
    if (blackhole && !urls.isEmpty()) {
      throw new StartException("set only one of -notifier.url and -notifier.blackhole");
    }
    return IntStream.range(0, urls.size()).mapToObj(this::target).toList();
  }

  private Target target(int index) {
    return new Target(
        new Target.Settings(
            "-notifier",
            urls.get(index).reveal(),
            new Target.Login(
                at("basicAuth.username", usernames, index, ""),
                at("basicAuth.password", passwords, index, Secret.NONE),
                at("basicAuth.passwordFile", passwordFiles, index, ""),
                at("bearerToken", tokens, index, Secret.NONE),
                at("bearerTokenFile", tokenFiles, index, "")),
            new Target.Tls(
                at("tlsCAFile", authorityFiles, index, ""),
                at("tlsCertFile", certificateFiles, index, ""),
                at("tlsKeyFile", keyFiles, index, ""),
                at("tlsServerName", serverNames, index, ""),
                at("tlsInsecureSkipVerify", unverified, index, false)),
            at("headers", headers, index, Secret.NONE).reveal(),
            timeout),
        "/api/v2/alerts");
  }

  private <T> T at(String flag, List<T> items, int index, T otherwise) {
    if (items.size() > 1 && items.size() != urls.size()) {
      throw new StartException(
          "-notifier.%s has %d items for %d URLs; give one, or one for each"
              .formatted(flag, items.size(), urls.size()));
    }
    return items.isEmpty() ? otherwise : items.get(items.size() == 1 ? 0 : index);
  }
}

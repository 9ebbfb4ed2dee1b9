package dev.cordwood.server.access;

import dev.cordwood.server.cli.Secret;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who may do what. With none of these flags, whoever reaches the port may do everything. */
public final class AccessFlags {
  private static final String AUTH_KEY =
      "The value that the argument authKey must have, in place of other credentials, for ";

  @Option(
      names = "-httpAuth.username",
      description = "The name of a Basic Auth user who may do everything.")
  String username = "";

  @Option(names = "-httpAuth.password", description = "That user's password, or file://PATH.")
  Secret password = Secret.NONE;

  @Option(
      names = "-auth.config",
      description =
          "A YAML file of users and tokens, each with its tenants and rights. It is read again when it changes.")
  @Nullable Path config;

  @Option(names = "-flagsAuthKey", description = AUTH_KEY + "/flags.")
  Secret flagsKey = Secret.NONE;

  @Option(names = "-metricsAuthKey", description = AUTH_KEY + "/metrics.")
  Secret metricsKey = Secret.NONE;

  @Option(names = "-forceFlushAuthKey", description = AUTH_KEY + "/internal/force_flush.")
  Secret flushKey = Secret.NONE;

  @Option(names = "-forceMergeAuthKey", description = AUTH_KEY + "/internal/force_merge.")
  Secret mergeKey = Secret.NONE;

  @Option(names = "-partitionManageAuthKey", description = AUTH_KEY + "/internal/partition/*.")
  Secret partitionKey = Secret.NONE;

  @Option(names = "-logNewStreamsAuthKey", description = AUTH_KEY + "/internal/log_new_streams.")
  Secret newStreamsKey = Secret.NONE;

  @Option(
      names = "-deleteAuthKey",
      description = AUTH_KEY + "/delete/* and /internal/delete/*. A gateway shows it to its nodes.")
  Secret deleteKey = Secret.NONE;

  @Option(
      names = "-queriesAuthKey",
      description = AUTH_KEY + "/internal/queries and /internal/queries/cancel.")
  Secret queriesKey = Secret.NONE;

  @Option(names = "-reloadAuthKey", description = AUTH_KEY + "/-/reload.")
  Secret reloadKey = Secret.NONE;

  @Option(
      names = "-http.allowedOrigins",
      description =
          "Other sites whose pages may use this server, such as https://wiki.example.com; * for all.")
  List<String> allowedOrigins = List.of();

  @Option(
      names = "-http.allowedHosts",
      description =
          "The domain names that requests without credentials may use for this server over plain HTTP; * for all. On a loopback address none is allowed by default.")
  List<String> allowedHosts = List.of();

  @Option(
      names = "-insert.disable",
      description = "Refuse every request to /insert/* and /internal/insert.")
  boolean withoutInserts;

  @Option(
      names = "-select.disable",
      description =
          "Refuse every request to /select/* and /internal/select/*, and queries under /loki/.")
  boolean withoutSelects;

  public boolean takesInserts() {
    return !withoutInserts;
  }

  public boolean takesSelects() {
    return !withoutSelects;
  }

  public Secret deleteKey() {
    return deleteKey;
  }

  /** The key of a route, which may not be set. */
  Secret keyOf(String path) {
    return switch (path) {
      case "/flags" -> flagsKey;
      case "/metrics" -> metricsKey;
      case "/-/reload" -> reloadKey;
      case "/internal/force_flush" -> flushKey;
      case "/internal/force_merge" -> mergeKey;
      case "/internal/log_new_streams" -> newStreamsKey;
      case "/internal/queries", "/internal/queries/cancel" -> queriesKey;
      default -> {
        if (path.startsWith("/delete/") || path.startsWith("/internal/delete/")) {
          yield deleteKey;
        }
        yield path.startsWith("/internal/partition/") ? partitionKey : Secret.NONE;
      }
    };
  }
}

package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cli.StartException;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** The storage nodes and how to reach them. A list has one item for all nodes, or one for each. */
public final class GatewayFlags {
  @Option(
      names = "-storageNode",
      description =
          "Makes this server a gateway to these nodes: HOST:PORT, or GROUP/HOST:PORT where each group has a copy of a Kafka topic.")
  List<String> nodes = List.of();

  @Option(names = "-storageNode.username", description = "The name for Basic Auth at each node.")
  List<String> usernames = List.of();

  @Option(names = "-storageNode.usernameFile", description = "A file with that name.")
  List<String> usernameFiles = List.of();

  @Option(
      names = "-storageNode.password",
      description = "The password for Basic Auth at each node.")
  List<Secret> passwords = List.of();

  @Option(names = "-storageNode.passwordFile", description = "A file with that password.")
  List<String> passwordFiles = List.of();

  @Option(names = "-storageNode.bearerToken", description = "The token for each node.")
  List<Secret> tokens = List.of();

  @Option(names = "-storageNode.bearerTokenFile", description = "A file with that token.")
  List<String> tokenFiles = List.of();

  @Option(names = "-storageNode.tls", description = "Whether each node speaks HTTPS.")
  List<Boolean> tls = List.of();

  @Option(
      names = "-storageNode.tlsCAFile",
      description =
          "The PEM file of the authorities to trust for each node, in place of the system's.")
  List<String> authorityFiles = List.of();

  @Option(
      names = "-storageNode.tlsCertFile",
      description = "The PEM file of the certificate to show to each node.")
  List<String> certificateFiles = List.of();

  @Option(names = "-storageNode.tlsKeyFile", description = "The PEM file of its key.")
  List<String> keyFiles = List.of();

  @Option(
      names = "-storageNode.tlsServerName",
      description = "The name that each node's certificate must have, if not its host's.")
  List<String> serverNames = List.of();

  @Option(
      names = "-storageNode.tlsInsecureSkipVerify",
      description = "Whether to accept any certificate from each node.")
  List<Boolean> unverified = List.of();

  @Option(
      names = "-insert.concurrency",
      description = "How many requests a gateway has on their way to each node.")
  int concurrency = 2;

  @Option(
      names = "-insert.resendDuration",
      description =
          "How long rows whose reply was lost are resent to the same node, before another gets them and they may be doubled.")
  Duration resendDuration = Duration.ofSeconds(15);

  @Option(
      names = "-insert.disableCompression",
      description = "Send rows to the nodes uncompressed.")
  boolean plainInserts;

  @Option(names = "-select.disableCompression", description = "Have the nodes answer uncompressed.")
  boolean plainAnswers;

  public boolean isGateway() {
    return !nodes.isEmpty();
  }

  /** The item for the node at {@code index}. */
  <T> T at(String flag, List<T> items, int index, T otherwise) {
    if (items.size() > 1 && items.size() != nodes.size()) {
      throw new StartException(
          "-storageNode.%s has %d items for %d nodes; give one, or one for each"
              .formatted(flag, items.size(), nodes.size()));
    }
    return items.isEmpty() ? otherwise : items.get(items.size() == 1 ? 0 : index);
  }
}

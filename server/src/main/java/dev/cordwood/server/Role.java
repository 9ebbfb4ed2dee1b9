package dev.cordwood.server;

/** What a server is, which its constructor wires up. */
sealed interface Role permits StorageRole, GatewayRole {
  /** The rest of a sentence for the log, after the product's name. */
  String describe();
}

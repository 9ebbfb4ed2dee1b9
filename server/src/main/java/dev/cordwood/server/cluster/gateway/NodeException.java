package dev.cordwood.server.cluster.gateway;

import static java.util.Objects.requireNonNull;

/** A request to a node failed. The message names the node and the cause. */
final class NodeException extends Exception {
  private static final long serialVersionUID = 1;

  /** What is known of the request. */
  enum Kind {
    /** It never left. */
    UNSENT,
    /** The node may have carried it out. */
    IN_DOUBT,
    /** The node cannot carry it out now. */
    DECLINED,
    /** The node never will: its flags or the gateway's are wrong. */
    MISCONFIGURED
  }

  final Kind kind;

  /** Whether nothing is known but that no reply has come so far. */
  final boolean isOverdue;

  NodeException(Kind kind, String node, String cause) {
    this(kind, node, cause, false);
  }

  static NodeException overdue(Kind kind, String node, String cause) {
    return new NodeException(kind, node, cause, true);
  }

  private NodeException(Kind kind, String node, String cause, boolean isOverdue) {
    super("the storage node %s (%s)".formatted(node, cause), null, false, false);
    this.kind = kind;
    this.isOverdue = isOverdue;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}

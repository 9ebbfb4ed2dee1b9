package dev.cordwood.server.cluster.node;

import dev.cordwood.server.cli.Converters;
import picocli.CommandLine.Option;

/** What gateways may do with this node. */
public final class NodeFlags {
  @Option(names = "-internalinsert.disable", description = "Refuse rows from gateways.")
  boolean withoutInserts;

  @Option(
      names = "-internalinsert.maxRequestSize",
      converter = Converters.Size.class,
      description = "The most bytes that a gateway may send at once, before compression.")
  long mostRequestBytes = 64 << 20;

  @Option(names = "-internalselect.disable", description = "Refuse queries from gateways.")
  boolean withoutSelects;

  @Option(
      names = "-internaldelete.enable",
      description = "Lets gateways start, list and stop delete tasks here.")
  boolean takesDeletes;
}

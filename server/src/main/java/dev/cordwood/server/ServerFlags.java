package dev.cordwood.server;

import dev.cordwood.server.access.AccessFlags;
import dev.cordwood.server.cli.CommonFlags;
import dev.cordwood.server.cluster.gateway.GatewayFlags;
import dev.cordwood.server.cluster.node.NodeFlags;
import dev.cordwood.server.delete.DeleteFlags;
import dev.cordwood.server.http.HttpFlags;
import dev.cordwood.server.ingest.IngestFlags;
import dev.cordwood.server.kafka.KafkaFlags;
import dev.cordwood.server.log.LogFlags;
import dev.cordwood.server.rules.RuleFlags;
import dev.cordwood.server.select.request.SearchFlags;
import dev.cordwood.server.store.MemoryFlags;
import dev.cordwood.server.store.StorageFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** All the flags of the server: one mixin for each feature. */
@Command(
    name = "cordwood",
    description = {
      "Runs the log database. Write flags as -name=value or --name value.",
      "A LIST has commas between its items, or the flag may be repeated.",
      "",
      "Other commands, each with its own -help:",
      "  cordwood check     verifies or repairs a data folder",
      "  cordwood import    loads log files",
      "  cordwood mcp       connects an AI assistant to a server",
      "  cordwood -version  prints the version"
    })
final class ServerFlags {
  @Mixin final CommonFlags common = new CommonFlags();
  @Mixin final LogFlags log = new LogFlags();
  @Mixin final AccessFlags access = new AccessFlags();
  @Mixin final HttpFlags http = new HttpFlags();
  @Mixin final StorageFlags storage = new StorageFlags();
  @Mixin final MemoryFlags memory = new MemoryFlags();
  @Mixin final IngestFlags ingest = new IngestFlags();
  @Mixin final SearchFlags search = new SearchFlags();
  @Mixin final DeleteFlags delete = new DeleteFlags();
  @Mixin final GatewayFlags gateway = new GatewayFlags();
  @Mixin final NodeFlags node = new NodeFlags();
  @Mixin final KafkaFlags kafka = new KafkaFlags();
  @Mixin final RuleFlags rules = new RuleFlags();
}

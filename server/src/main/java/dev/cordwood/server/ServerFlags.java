package dev.cordwood.server;

import dev.cordwood.server.http.HttpFlags;
import dev.cordwood.server.ingest.IngestFlags;
import dev.cordwood.server.store.MemoryFlags;
import dev.cordwood.server.store.StorageFlags;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** All the flags of the server: one mixin for each feature. */
@Command(name = "cordwood")
final class ServerFlags {
  @Mixin final HttpFlags http = new HttpFlags();
  @Mixin final StorageFlags storage = new StorageFlags();
  @Mixin final MemoryFlags memory = new MemoryFlags();
  @Mixin final IngestFlags ingest = new IngestFlags();
}

package dev.cordwood.server.select;

import dev.cordwood.query.shard.Shards;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.HeldRows;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where a server's queries find their rows. */
public sealed interface LogSource {
  /** Keeps several queries to the same rows, as far as those are this server's own. */
  Snapshot snapshot();

  /** The tenants that have rows in the range. */
  SortedSet<Tenant> tenants(TimeRange range);

  record Local(Storage storage) implements LogSource {
    @Override
    public Snapshot snapshot() {
      return storage.snapshot();
    }

    @Override
    public SortedSet<Tenant> tenants(TimeRange range) {
      try (Snapshot snapshot = snapshot()) {
        return snapshot.tenants(range);
      }
    }
  }

  record Cluster(Supplier<Shards> shards, Function<TimeRange, SortedSet<Tenant>> tenantsOfNodes)
      implements LogSource {
    @Override
    public Snapshot snapshot() {
      return HeldRows.NONE;
    }

    @Override
    public SortedSet<Tenant> tenants(TimeRange range) {
      return tenantsOfNodes.apply(range);
    }
  }
}

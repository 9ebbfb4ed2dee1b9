package dev.cordwood.server.pages;

import dev.cordwood.storage.StorageStats;
import dev.cordwood.storage.block.Tenant;
import java.util.List;

/** Where the status page's figures come from. */
public interface StatusSource {
  /** What a tenant has written since the start. The bytes are its values' before encoding. */
  record Written(long rows, long bytes) {}

  /** The disks and what they hold, of all tenants together. Only a gateway has nodes. */
  record Disks(
      boolean readOnly,
      long freeBytes,
      long totalBytes,
      long unflushedRows,
      List<StorageStats.Day> days,
      List<NodeState> nodes) {}

  /** How one of a gateway's storage nodes is. */
  record NodeState(String address, Condition condition) {}

  /** Of several that hold, the last is told. */
  enum Condition {
    UP,
    BEHIND,
    READ_ONLY,
    DOWN
  }

  Written written(Tenant tenant);

  Disks disks();
}

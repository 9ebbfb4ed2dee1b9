package dev.cordwood.server.pages;

import dev.cordwood.server.metrics.TenantMeters;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageStats;
import dev.cordwood.storage.block.Tenant;
import java.util.List;

/** The status of this server's own storage. */
public record LocalStatus(Storage storage, TenantMeters tenants) implements StatusSource {
  @Override
  public Written written(Tenant tenant) {
    return new Written(tenants.rowsStored(tenant), tenants.bytesStored(tenant));
  }

  @Override
  public Disks disks() {
    StorageStats stats = storage.stats();
    return new Disks(
        stats.readOnly(),
        stats.freeDiskBytes(),
        stats.totalDiskBytes(),
        stats.memtableRows(),
        stats.days(),
        List.of());
  }
}

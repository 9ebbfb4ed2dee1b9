package dev.cordwood.query.filter;

import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Rfc3339;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** Real storage for rows given as maps, with a tenant for each set of rows. */
final class StoredRows implements AutoCloseable {
  private final Storage storage;
  private int tenants;

  StoredRows(Path folder) throws IOException {
    Clock clock = Clock.fixed(Instant.parse("2026-02-01T00:00:00Z"), ZoneOffset.UTC);
    storage =
        Storage.open(
            folder, StorageOptions.defaults().withClock(clock).withRetention(Duration.ofDays(99)));
  }

  /** Adds rows to the memtable. */
  Tenant add(List<Map<String, String>> rows) {
    Tenant tenant = new Tenant(++tenants, 0);
    RowBatchBuilder batch = new RowBatchBuilder(tenant);
    for (Map<String, String> row : rows) {
      row.forEach(
          (name, value) -> {
            if (!Fields.isReserved(name)) {
              batch.set(batch.field(name), Slice.of(value));
            }
          });
      Slice time = Slice.of(row.get(Fields.TIME));
      batch.endRow(Rfc3339.parse(time.bytes(), 0, time.to()), Slice.of(row.get(Fields.STREAM)));
    }
    storage.append(batch.build()).join();
    return tenant;
  }

  void flush() throws IOException {
    storage.flush();
  }

  Snapshot snapshot() {
    return storage.snapshot();
  }

  static List<Block> blocks(Snapshot snapshot, Tenant tenant) {
    return snapshot.blocks(tenant, TimeRange.ALL, StreamSelector.ALL);
  }

  @Override
  public void close() throws IOException {
    storage.close();
  }
}

package dev.cordwood.storage.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A snapshot of batches that are in memory, in their order. */
public record HeldRows(List<RowBatch> batches) implements Snapshot {
  public static final HeldRows NONE = new HeldRows(List.of());

  @Override
  public List<Block> blocks(
      Tenant tenant,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage) {
    List<Block> blocks = new ArrayList<>();
    long position = 0;
    for (RowBatch batch : batches) {
      if (batch.tenant().equals(tenant) && batch.timeRange().overlaps(range)) {
        blocks.add(batch.at(position));
      }
      position += batch.rows();
    }
    return blocks;
  }

  @Override
  public SortedSet<Tenant> tenants(TimeRange range) {
    return batches.stream()
        .filter(batch -> Arrays.stream(batch.times()).anyMatch(range::contains))
        .map(RowBatch::tenant)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Override
  public void close() {}
}

package dev.cordwood.server.select.warmup;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A few blocks of each listing, spread over its streams. Closing it closes the whole snapshot. */
record Sample(Snapshot whole) implements Snapshot {
  private static final int BLOCKS = 32;
  private static final int TENANTS = 16;

  /** The largest among the first tenants. */
  Tenant largestTenant(TimeRange range) {
    return whole.tenants(range).stream()
        .limit(TENANTS)
        .max(
            Comparator.comparingInt(
                tenant -> whole.blocks(tenant, range, StreamSelector.ALL).size()))
        .orElse(Tenant.DEFAULT);
  }

  @Override
  public List<Block> blocks(
      Tenant tenant,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage) {
    List<Block> all = whole.blocks(tenant, range, streams, onDamage);
    int count = Math.min(BLOCKS, all.size());
    return IntStream.range(0, count)
        .mapToObj(at -> all.get((int) ((long) at * all.size() / count)))
        .toList();
  }

  @Override
  public SortedSet<Tenant> tenants(TimeRange range) {
    return whole.tenants(range);
  }

  @Override
  public void close() {
    whole.close();
  }
}

package dev.cordwood.server.select.warmup;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A few blocks of one day, spread over its streams. It holds its snapshot until it is closed. */
record Sample(Snapshot whole, Tenant tenant, List<Block> blocks) implements Snapshot {
  private static final int BLOCKS = 32;
  private static final int TENANTS = 16;

  /** Takes the blocks of the largest among the first tenants, and takes the snapshot over. */
  static Sample of(Snapshot whole, TimeRange day) {
    try {
      List<Block> all =
          whole.tenants(day).stream()
              .limit(TENANTS)
              .map(tenant -> whole.blocks(tenant, day, StreamSelector.ALL))
              .max(Comparator.comparingInt(List::size))
              .orElse(List.of());
      int count = Math.min(BLOCKS, all.size());
      List<Block> chosen =
          IntStream.range(0, count)
              .mapToObj(at -> all.get((int) ((long) at * all.size() / count)))
              .toList();
      return new Sample(whole, all.isEmpty() ? Tenant.DEFAULT : all.getFirst().tenant(), chosen);
    } catch (RuntimeException e) {
      whole.close();
      throw e;
    }
  }

  @Override
  public List<Block> blocks(
      Tenant owner,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage) {
    Set<Long> positions = blocks.stream().map(Block::position).collect(Collectors.toSet());

    return whole.blocks(owner, range, streams, onDamage).stream()
        .filter(block -> positions.contains(block.position()))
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

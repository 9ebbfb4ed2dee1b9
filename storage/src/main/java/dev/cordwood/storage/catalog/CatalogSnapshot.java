package dev.cordwood.storage.catalog;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.wal.Loss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The parts and the unflushed batches of one moment. */
public final class CatalogSnapshot implements Snapshot {
  private final DataFolder folder;
  private final PartSet parts;
  private final List<Loss> losses;
  private final List<Mark> marks;
  private volatile List<RowBatch> batches;
  private final AtomicBoolean closed = new AtomicBoolean();

  CatalogSnapshot(DataFolder folder, PartSet parts, List<RowBatch> batches, Manifest manifest) {
    this.folder = folder;
    this.parts = parts;
    this.batches = batches;
    this.losses = manifest.losses();
    this.marks = manifest.marks();
  }

  /** How far each source had got with the rows of the parts. */
  public List<Mark> marks() {
    return marks;
  }

  /** The parts, oldest rows first. */
  public List<LivePart> parts() {
    return parts.parts();
  }

  @Override
  public List<Block> blocks(
      Tenant tenant,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage) {
    return find(tenant, range, streams, onDamage);
  }

  private List<Block> find(
      @Nullable Tenant tenant,
      TimeRange range,
      StreamSelector streams,
      Consumer<DamagedFileException> onDamage) {
    for (Loss loss : losses) {
      if (loss.affects(tenant, range)) {
        onDamage.accept(
            new DamagedFileException(folder.log().resolve(loss.segment()), loss.describe(), null));
      }
    }
    List<Block> blocks = new ArrayList<>();
    long position = 0;
    for (LivePart part : parts()) {
      if (part.info().timeRange().overlaps(range)) {
        try {
          blocks.addAll(part.reader().blocks(tenant, range, streams, position));
        } catch (DamagedFileException e) {
          onDamage.accept(e);
        }
      }
      position += part.info().rows();
    }
    for (RowBatch batch : batches) {
      if ((tenant == null || batch.tenant().equals(tenant)) && batch.timeRange().overlaps(range)) {
        blocks.add(batch.at(position));
      }
      position += batch.rows();
    }
    return blocks;
  }

  @Override
  public SortedSet<Tenant> tenants(TimeRange range) {
    SortedSet<Tenant> tenants = new TreeSet<>();
    for (Block block :
        find(
            null,
            range,
            StreamSelector.ALL,
            damage -> {
              throw damage;
            })) {
      if (!tenants.contains(block.tenant()) && hasRowIn(block, range)) {
        tenants.add(block.tenant());
      }
    }
    return tenants;
  }

  private static boolean hasRowIn(Block block, TimeRange range) {
    return range.contains(block.timeRange().min())
        || range.contains(block.timeRange().max())
        || Arrays.stream(((NumberColumn) block.column(Fields.TIME)).values(), 0, block.rows())
            .anyMatch(range::contains);
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      batches = List.of();
      parts.release();
    }
  }
}

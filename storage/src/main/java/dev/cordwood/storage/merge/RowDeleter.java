package dev.cordwood.storage.merge;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.CatalogSnapshot;
import dev.cordwood.storage.catalog.LivePart;
import dev.cordwood.storage.part.PartBlock;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.task.Waits;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Deletes rows by rewriting the parts that have some, one part at a time. */
public final class RowDeleter {
  private final Catalog catalog;
  private final MergeScheduler.Limits limits;
  private final Claims claims;
  private final ExecutorService pool;

  /**
   * What to delete.
   *
   * @param parts the parts to look in
   * @param rows the numbers of a block's rows that must go
   * @param cleared the ids of parts known to have no such rows; it is added to as work goes on
   */
  public record Job(
      Predicate<PartInfo> parts,
      Function<Block, int[]> rows,
      Set<Long> cleared,
      BooleanSupplier cancelled) {}

  RowDeleter(Catalog catalog, MergeScheduler.Limits limits, Claims claims, ExecutorService pool) {
    this.catalog = catalog;
    this.limits = limits;
    this.claims = claims;
    this.pool = pool;
  }

  /** Returns how many rows it deleted. Damage is thrown only after all other parts are done. */
  public long delete(Job job) throws IOException {
    AtomicLong deleted = new AtomicLong();
    Map<Long, DamagedFileException> damaged = new HashMap<>();
    // A part that is merged before its turn comes up again under its new id.
    for (PartInfo part = next(job, damaged.keySet());
        part != null;
        part = next(job, damaged.keySet())) {
      try {
        Map<Long, RoaringBitmap> rows = find(part, job);
        if (rows.isEmpty()) {
          job.cleared.add(part.id());
        } else {
          Future<?> rewrite = startRewrite(part, rows, job, deleted);
          if (rewrite != null) {
            Waits.result(rewrite);
          }
        }
      } catch (DamagedFileException e) {
        damaged.put(part.id(), e);
      }
    }
    if (!damaged.isEmpty()) {
      throw damaged.values().iterator().next();
    }
    return deleted.get();
  }

  private @Nullable PartInfo next(Job job, Set<Long> skipped) {
    return catalog.parts().stream()
        .filter(
            part ->
                !job.cleared.contains(part.id())
                    && !skipped.contains(part.id())
                    && job.parts.test(part))
        .findFirst()
        .orElse(null);
  }

  private Map<Long, RoaringBitmap> find(PartInfo part, Job job) throws IOException {
    Map<Long, RoaringBitmap> rowsByBlock = new HashMap<>();
    claims.checkOpen();
    try (CatalogSnapshot snapshot = catalog.snapshotOfParts()) {
      for (PartBlock block : blocksOf(part, snapshot)) {
        if (job.cancelled.getAsBoolean() || claims.isClosed()) {
          throw new CancellationException();
        }
        int[] rows = job.rows.apply(block);
        if (rows.length > 0) {
          RoaringBitmap bitmap = RoaringBitmap.bitmapOf(rows);
          bitmap.runOptimize();
          rowsByBlock.put(block.position(), bitmap);
        }
      }
    }
    return rowsByBlock;
  }

  private static List<PartBlock> blocksOf(PartInfo part, CatalogSnapshot snapshot) {
    for (LivePart live : snapshot.parts()) {
      if (live.info().equals(part)) {
        return live.reader().blocks();
      }
    }
    return List.of();
  }

  /** Null if the part has gone meanwhile. */
  private @Nullable Future<?> startRewrite(
      PartInfo part, Map<Long, RoaringBitmap> rows, Job job, AtomicLong deleted)
      throws IOException {
    synchronized (claims) {
      while (claims.isClaimed(part)) {
        claims.awaitChange();
      }
      claims.checkOpen();
      if (!catalog.parts().contains(part)) {
        return null;
      }
      claims.claim(List.of(part));
      return Waits.submit(
          pool,
          () -> {
            try {
              deleted.addAndGet(rewrite(part, rows, job));
            } finally {
              claims.release(List.of(part));
            }
          });
    }
  }

  private long rewrite(PartInfo part, Map<Long, RoaringBitmap> rows, Job job) throws IOException {
    long count = rows.values().stream().mapToLong(RoaringBitmap::getLongCardinality).sum();
    try (CatalogSnapshot snapshot = catalog.snapshotOfParts()) {
      List<PartBlock> blocks = blocksOf(part, snapshot);
      if (blocks.isEmpty() || count == part.rows()) {
        catalog.commitReplacement(List.of(part), List.of());
        return blocks.isEmpty() ? 0 : count;
      }
      try (PartWriter output = catalog.newPart(part.day())) {
        new PartMerger(output, limits, () -> claims.isClosed() || job.cancelled.getAsBoolean())
            .copyWithout(blocks, rows);
        PartInfo rewritten = output.finish(part.origin());
        catalog.commitReplacement(List.of(part), List.of(rewritten));
        job.cleared.add(rewritten.id());
        return count;
      }
    }
  }
}

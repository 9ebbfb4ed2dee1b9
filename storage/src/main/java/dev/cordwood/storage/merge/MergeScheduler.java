package dev.cordwood.storage.merge;

import static java.lang.System.Logger.Level.ERROR;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.CatalogSnapshot;
import dev.cordwood.storage.catalog.LivePart;
import dev.cordwood.storage.merge.MergePolicy.Urge;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.task.WorkTally;
import dev.cordwood.storage.write.FreeSpace;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Runs the merges that {@link MergePolicy} chooses, in the background. */
public final class MergeScheduler implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(MergeScheduler.class.getName());

  /** At least two, so that small parts are still merged while a large merge runs. */
  public static final int THREADS = Math.max(2, Runtime.getRuntime().availableProcessors() / 2);

  private static final Duration QUIET_AFTER = Duration.ofMinutes(10);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(10);

  private final Catalog catalog;
  private final Limits limits;
  private final Claims claims;
  private final WorkTally tally = new WorkTally();
  private final ExecutorService pool =
      Executors.newFixedThreadPool(THREADS, Waits.daemons("merge"));
  private volatile long pausedUntil = System.nanoTime();

  // Guarded by claims.
  private Map<Integer, Arrival> lastArrivalByDay = new HashMap<>();

  /**
   * What a merge works within.
   *
   * @param memoryBytes for each merge's decoded columns; with less it decodes them more often
   */
  public record Limits(int blockRows, long memoryBytes) {}

  /** When a day was first seen with this many rows. */
  private record Arrival(long rows, long nanoTime) {}

  public MergeScheduler(Catalog catalog, Limits limits, FreeSpace space) {
    this.catalog = catalog;
    this.limits = limits;
    this.claims = new Claims(space);
  }

  /** Deletes rows by rewriting parts, taking turns with the merges. */
  public RowDeleter deleter() {
    return new RowDeleter(catalog, limits, claims, pool);
  }

  public WorkTally tally() {
    return tally;
  }

  public int running() {
    return claims.running();
  }

  /** Starts whatever merges are due. */
  public void schedule() {
    synchronized (claims) {
      long now = System.nanoTime();
      Map<Integer, Arrival> arrivals = new HashMap<>();
      for (Map.Entry<Integer, List<PartInfo>> day : PartInfo.byDay(catalog.parts()).entrySet()) {
        long rows = day.getValue().stream().mapToLong(PartInfo::rows).sum();
        Arrival last = lastArrivalByDay.get(day.getKey());
        Arrival arrival = last != null && last.rows == rows ? last : new Arrival(rows, now);
        arrivals.put(day.getKey(), arrival);
        Urge urge = now - arrival.nanoTime > QUIET_AFTER.toNanos() ? Urge.QUIET : Urge.BUSY;
        while (!claims.isClosed() && claims.running() < THREADS && now - pausedUntil >= 0) {
          List<PartInfo> inputs = choose(day.getValue(), urge);
          if (inputs.isEmpty() || !claims.tryClaim(inputs)) {
            break;
          }
          pool.execute(() -> mergeInBackground(inputs));
        }
      }
      lastArrivalByDay = arrivals;
    }
  }

  private List<PartInfo> choose(List<PartInfo> day, Urge urge) {
    MergePolicy.Choice choice = MergePolicy.choose(claims.candidates(day), urge);
    return choice == null ? List.of() : List.copyOf(day.subList(choice.from(), choice.to()));
  }

  /** Waits while merges are far behind, so that ingestion slows instead of piling up parts. */
  public void awaitCatchUp() throws IOException {
    synchronized (claims) {
      while (claims.running() > 0
          && !claims.isClosed()
          && PartInfo.byDay(catalog.parts()).values().stream().anyMatch(this::isFarBehind)) {
        claims.awaitChange();
      }
    }
  }

  private boolean isFarBehind(List<PartInfo> day) {
    return MergePolicy.smallParts(claims.candidates(day)) > 2 * MergePolicy.CROWDED;
  }

  /** Merges the parts that exist now into as few as possible, in the days that pass the test. */
  public void mergeAll(IntPredicate days) throws IOException {
    long covered = catalog.manifest().covered();
    for (Future<?> merge = startForced(days, covered);
        merge != null;
        merge = startForced(days, covered)) {
      Waits.result(merge);
    }
  }

  private @Nullable Future<?> startForced(IntPredicate days, long covered) throws IOException {
    synchronized (claims) {
      while (true) {
        claims.checkOpen();
        // Parts flushed since are left out, or steady ingestion would keep this going for ever.
        List<PartInfo> wanted =
            catalog.parts().stream()
                .filter(part -> days.test(part.day()) && part.origin().first() <= covered)
                .toList();
        for (List<PartInfo> day : PartInfo.byDay(wanted).values()) {
          List<PartInfo> inputs =
              day.stream().anyMatch(claims::isClaimed) ? List.of() : choose(day, Urge.FORCED);
          if (!inputs.isEmpty()) {
            claims.claim(inputs);
            return Waits.submit(pool, () -> merge(inputs));
          }
        }
        if (wanted.stream().noneMatch(claims::isClaimed)) {
          return null;
        }
        claims.awaitChange();
      }
    }
  }

  private void mergeInBackground(List<PartInfo> inputs) {
    try {
      merge(inputs);
    } catch (IOException | RuntimeException | Error failure) {
      LOG.log(ERROR, "a merge failed and will be tried again; its parts are unharmed: " + failure);
    }
  }

  private void merge(List<PartInfo> inputs) throws IOException {
    try {
      writeAndCommit(inputs);
    } catch (CancellationException _) {
      // The storage is closing; the next start merges them.
    } catch (DamagedFileException e) {
      LOG.log(ERROR, e.getMessage() + "; it is left out of merges until `cordwood check --repair`");
      claims.markDamaged(String.valueOf(e.file().getFileName()));
    } catch (IOException | RuntimeException | Error failure) {
      pausedUntil = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
      throw failure;
    } finally {
      synchronized (claims) {
        claims.release(inputs);
        schedule();
      }
    }
  }

  private void writeAndCommit(List<PartInfo> inputs) throws IOException {
    long began = System.nanoTime();
    try (CatalogSnapshot snapshot = catalog.snapshotOfParts()) {
      List<LivePart> parts =
          snapshot.parts().stream().filter(part -> inputs.contains(part.info())).toList();
      if (parts.size() < inputs.size()) {
        return; // Their day was dropped or detached.
      }
      var origin =
          new PartInfo.Origin(inputs.getFirst().origin().first(), inputs.getLast().origin().last());
      try (PartWriter output = catalog.newPart(inputs.getFirst().day())) {
        new PartMerger(output, limits, claims::isClosed)
            .merge(parts.stream().map(part -> part.reader().blocks()).toList());
        PartInfo merged = output.finish(origin);
        catalog.commitReplacement(inputs, List.of(merged));
        tally.add(merged.rows(), merged.fileBytes(), began);
      }
    }
  }

  /** Abandons running merges at their next block. */
  @Override
  public void close() {
    claims.close();
    Waits.drain(pool);
  }
}

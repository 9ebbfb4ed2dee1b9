package dev.cordwood.storage.merge;

import static java.lang.System.Logger.Level.ERROR;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.CatalogSnapshot;
import dev.cordwood.storage.catalog.LivePart;
import dev.cordwood.storage.merge.MergePolicy.Candidate;
import dev.cordwood.storage.merge.MergePolicy.Urge;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.task.Waits;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Runs the merges that {@link MergePolicy} chooses, in the background. */
public final class MergeScheduler implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(MergeScheduler.class.getName());

  // At least two, so that small parts are still merged while a large merge runs.
  private static final int THREADS = Math.max(2, Runtime.getRuntime().availableProcessors() / 2);

  private static final Duration QUIET_AFTER = Duration.ofMinutes(10);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(10);

  private final Catalog catalog;
  private final int blockRows;
  private final ExecutorService pool =
      Executors.newFixedThreadPool(THREADS, Waits.daemons("merge"));
  private volatile boolean closed;

  // Guarded by this.
  private final Set<PartInfo> merging = new HashSet<>();
  private final Set<String> damaged = new HashSet<>();
  private Map<Integer, Arrival> lastArrivalByDay = new HashMap<>();
  private int running;
  private long pausedUntil = System.nanoTime();

  /** When a day was first seen with this many rows. */
  private record Arrival(long rows, long nanoTime) {}

  public MergeScheduler(Catalog catalog, int blockRows) {
    this.catalog = catalog;
    this.blockRows = blockRows;
  }

  /** Starts whatever merges are due. */
  public synchronized void schedule() {
    long now = System.nanoTime();
    Map<Integer, Arrival> arrivals = new HashMap<>();
    for (Map.Entry<Integer, List<PartInfo>> day : partsByDay().entrySet()) {
      long rows = day.getValue().stream().mapToLong(PartInfo::rows).sum();
      Arrival last = lastArrivalByDay.get(day.getKey());
      Arrival arrival = last != null && last.rows == rows ? last : new Arrival(rows, now);
      arrivals.put(day.getKey(), arrival);
      Urge urge = now - arrival.nanoTime > QUIET_AFTER.toNanos() ? Urge.QUIET : Urge.BUSY;
      while (!closed && running < THREADS && now - pausedUntil >= 0) {
        List<PartInfo> inputs = claim(day.getValue(), urge);
        if (inputs == null) {
          break;
        }
        pool.execute(() -> mergeInBackground(inputs));
      }
    }
    lastArrivalByDay = arrivals;
  }

  /** Waits while merges are far behind, so that ingestion slows instead of piling up parts. */
  public synchronized void awaitCatchUp() {
    try {
      while (running > 0 && !closed && partsByDay().values().stream().anyMatch(this::isFarBehind)) {
        wait();
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean isFarBehind(List<PartInfo> day) {
    return MergePolicy.smallParts(candidates(day)) > 2 * MergePolicy.CROWDED;
  }

  /** Merges the parts that exist now into as few as possible, in the days that pass the test. */
  public void mergeAll(IntPredicate days) throws IOException {
    long newest = catalog.parts().stream().mapToLong(part -> part.origin().last()).max().orElse(0);
    for (List<PartInfo> inputs = awaitForced(days, newest);
        inputs != null;
        inputs = awaitForced(days, newest)) {
      List<PartInfo> claimed = inputs;
      Waits.result(
          pool.submit(
              () -> {
                merge(claimed);
                return null;
              }));
    }
  }

  private synchronized @Nullable List<PartInfo> awaitForced(IntPredicate days, long newest)
      throws IOException {
    while (!closed) {
      boolean waiting = false;
      for (Map.Entry<Integer, List<PartInfo>> day : partsByDay().entrySet()) {
        // Parts flushed since are left out, or steady ingestion would keep this going for ever.
        List<PartInfo> parts =
            day.getValue().stream().takeWhile(part -> part.origin().first() <= newest).toList();
        boolean busy = days.test(day.getKey()) && parts.stream().anyMatch(merging::contains);
        List<PartInfo> inputs = days.test(day.getKey()) && !busy ? claim(parts, Urge.FORCED) : null;
        if (inputs != null) {
          return inputs;
        }
        waiting |= busy;
      }
      if (!waiting) {
        return null;
      }
      try {
        wait();
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for a merge");
      }
    }
    throw new IOException("the storage is closed");
  }

  private Map<Integer, List<PartInfo>> partsByDay() {
    Map<Integer, List<PartInfo>> byDay = new TreeMap<>();
    catalog
        .parts()
        .forEach(part -> byDay.computeIfAbsent(part.day(), _ -> new ArrayList<>()).add(part));
    return byDay;
  }

  private List<Candidate> candidates(List<PartInfo> day) {
    return day.stream()
        .map(
            part ->
                new Candidate(
                    part.fileBytes(),
                    !merging.contains(part) && !damaged.contains(part.fileName())))
        .toList();
  }

  private @Nullable List<PartInfo> claim(List<PartInfo> day, Urge urge) {
    MergePolicy.Choice choice = MergePolicy.choose(candidates(day), urge);
    if (choice == null) {
      return null;
    }
    List<PartInfo> inputs = List.copyOf(day.subList(choice.from(), choice.to()));
    merging.addAll(inputs);
    running++;
    return inputs;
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
      LOG.log(ERROR, e.getMessage() + "; it is left out of merges");
      synchronized (this) {
        damaged.add(String.valueOf(e.file().getFileName()));
      }
    } catch (IOException | RuntimeException | Error failure) {
      synchronized (this) {
        pausedUntil = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
      }
      throw failure;
    } finally {
      finished(inputs);
    }
  }

  private void writeAndCommit(List<PartInfo> inputs) throws IOException {
    try (CatalogSnapshot snapshot = catalog.snapshotOfParts()) {
      List<LivePart> parts =
          snapshot.parts().stream().filter(part -> inputs.contains(part.info())).toList();
      if (parts.size() < inputs.size()) {
        return; // Their day was dropped.
      }
      var origin =
          new PartInfo.Origin(inputs.getFirst().origin().first(), inputs.getLast().origin().last());
      try (PartWriter output = catalog.newPart(inputs.getFirst().day())) {
        new PartMerger(output, blockRows, () -> closed)
            .merge(parts.stream().map(part -> part.reader().blocks()).toList());
        catalog.commitReplacement(inputs, List.of(output.finish(origin)));
      }
    }
  }

  private synchronized void finished(List<PartInfo> inputs) {
    inputs.forEach(merging::remove);
    running--;
    notifyAll();
    schedule();
  }

  /** Abandons running merges at their next block. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    Waits.drain(pool);
  }
}

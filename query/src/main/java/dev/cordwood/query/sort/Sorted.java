package dev.cordwood.query.sort;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The rows of a flow in order. They can be read any number of times, until they are released. */
public final class Sorted {
  /** Up to this many rows, a sort finds its winners first and decodes only those. */
  private static final int MOST_DEFERRED_ROWS = 20_000;

  private final Ordering ordering;
  private final RowCodec codec;
  private final List<Runs> lanes;
  private final MemoryBudget.Reservation memory;
  private @Nullable List<byte[]> page;

  /**
   * Runs the input to its end, on the query's own thread.
   *
   * @param needed the fields that later pipes may read
   * @param cutoff the ordering's own, which a scan may share
   */
  public Sorted(
      Flow input,
      Ordering ordering,
      @Nullable Cutoff cutoff,
      List<FieldPattern> needed,
      Execution execution) {
    this.ordering = ordering;
    this.codec = new RowCodec(execution);
    this.memory = execution.reserve("the rows of a sort");
    AtomicLong arrivals = new AtomicLong();
    this.lanes =
        execution
            .collect(
                input,
                () -> new SortCollector(ordering, needed, cutoff, codec, arrivals, execution))
            .stream()
            .map(SortCollector::runs)
            .toList();
    execution.forEach(lanes, Runs::sort);
    if (isOnePage(ordering)) {
      page = loadPage(execution);
    }
  }

  /** The flow of a sort pipe. {@link MergedSort} is the final phase of a partial one. */
  public static Flow flow(
      Flow input,
      Ordering ordering,
      @Nullable Cutoff cutoff,
      List<FieldPattern> needed,
      Phase phase,
      Execution execution) {
    return Flow.deferred(
        () -> {
          Sorted sorted = new Sorted(input, ordering, cutoff, needed, execution);
          return Flow.ordered(() -> sorted.open(phase == Phase.PARTIAL))
              .andFinally(sorted::release);
        });
  }

  static boolean isOnePage(Ordering ordering) {
    return ordering.partitionBy().isEmpty() && ordering.kept() <= MOST_DEFERRED_ROWS;
  }

  /** Finds the winners, and reads the deferred ones from storage on all lanes, block by block. */
  private List<byte[]> loadPage(Execution execution) {
    Entries all = merged();
    List<byte[]> winners = new ArrayList<>();
    Map<Integer, List<Integer>> placesByBatch = new HashMap<>();
    for (byte[] entry = all.next();
        entry != null && winners.size() < ordering.kept();
        entry = all.next()) {
      RowCodec.Reference reference = RowCodec.referenceIn(entry);
      if (reference != null && winners.size() >= ordering.offset()) {
        placesByBatch
            .computeIfAbsent(reference.batch(), _ -> new ArrayList<>())
            .add(winners.size());
      }
      winners.add(entry);
    }
    lanes.forEach(Runs::release);
    memory.resize(winners.stream().mapToLong(Entry::retainedBytes).sum());
    execution.forEach(
        List.copyOf(placesByBatch.entrySet()),
        places -> {
          RowCodec.Writer writer = codec.writer(codec.load(places.getKey()));
          ByteBuilder loaded = new ByteBuilder();
          for (int place : places.getValue()) {
            byte[] entry = winners.get(place);
            loaded.clear();
            loaded.append(entry, 0, Entry.keyEnd(entry));
            writer.append(requireNonNull(RowCodec.referenceIn(entry)).row(), loaded);
            memory.grow(loaded.length());
            winners.set(place, loaded.toArray());
          }
        });
    return winners;
  }

  private Entries merged() {
    return Entries.merging(lanes.stream().map(Runs::open).toList());
  }

  /** Reads from the first row. */
  public Cursor open() {
    return open(false);
  }

  private Cursor open(boolean withKeys) {
    return new PageReader(page != null ? Entries.of(page) : merged(), ordering, codec, withKeys);
  }

  public void release() {
    lanes.forEach(Runs::release);
    page = null;
    memory.release();
  }
}

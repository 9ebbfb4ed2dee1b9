package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.SpillFile;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@code stats} pipe: each lane groups its own rows, and then their tables are merged. */
public final class Grouping {
  private final GroupPlan plan;
  private final Phase phase;
  private final Execution execution;

  private Grouping(GroupPlan plan, Phase phase, Execution execution) {
    this.phase = phase;
    this.plan = plan;
    this.execution = execution;
  }

  /** Rates are per second of {@code times}, the range of the query's filter, if it has two ends. */
  public static Flow stats(
      Flow input, Pipe.Stats stats, TimeRange times, Phase phase, Execution execution) {
    boolean bounded = times.min() != Long.MIN_VALUE && times.max() != Long.MAX_VALUE;
    double seconds =
        bounded && !times.isEmpty() ? (Saturated.add(times.max(), -times.min()) + 1.0) / 1e9 : 0;
    return new Grouping(GroupPlan.of(stats, seconds), phase, execution).of(input, Pipe.NO_LIMIT);
  }

  /** The distinct tuples, with their rows counted in {@code hits} unless that is null. */
  static Flow counts(
      Flow input,
      List<String> by,
      @Nullable String hits,
      long limit,
      Phase phase,
      Execution execution) {
    Pipe.Stats stats =
        new Pipe.Stats(
            by.stream().map(GroupKey::of).toList(),
            hits == null
                ? List.of()
                : List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), hits)));
    return new Grouping(GroupPlan.of(stats, 0), phase, execution).of(input, limit);
  }

  /** The input is cut short once there are more than {@code limit} groups. */
  private Flow of(Flow input, long limit) {
    int level = phase == Phase.FINAL ? 1 : 0;
    List<GroupBuffer> lanes = new CopyOnWriteArrayList<>();
    Supplier<GroupBuffer> newLane =
        () -> {
          lanes.add(new GroupBuffer(plan, level, execution));
          return lanes.getLast();
        };
    Flow needed =
        limit == Pipe.NO_LIMIT
            ? input
            : input.until(() -> lanes.stream().anyMatch(lane -> lane.groups() > limit));
    return Flow.deferred(() -> finish(execution.collect(needed, newLane), level));
  }

  private Flow finish(List<GroupBuffer> lanes, int level) {
    GroupBuffer largest =
        Collections.max(lanes, Comparator.comparingInt(lane -> lane.table().size()));
    for (GroupBuffer lane : lanes) {
      if (lane != largest && lanes.stream().noneMatch(GroupBuffer::hasSpilled)) {
        execution.control().check();
        if (!largest.absorb(lane)) {
          GroupTable table = lane.table();
          Cursor partials = Cursor.of(table.pieces().stream().map(table::partial).iterator());
          execution.collect(Flow.ordered(() -> partials), largest::merging);
          lane.release();
        } else if (largest.isSpilling()) {
          finishSpills(List.of(largest));
        }
      }
    }
    if (lanes.stream().noneMatch(GroupBuffer::hasSpilled)) {
      GroupTable table = largest.table();
      Function<int[], Batch> output = phase == Phase.PARTIAL ? table::partial : table::results;
      return Flow.of(() -> execution.share(table.pieces(), output)).andFinally(largest::release);
    }
    lanes.forEach(GroupBuffer::spill);
    finishSpills(lanes);
    Flow flow = List::of;
    for (int partition = 0; partition < GroupBuffer.PARTITIONS; partition++) {
      List<SpillFile.Page> pages = new ArrayList<>();
      for (GroupBuffer lane : lanes) {
        pages.addAll(lane.pages(partition));
      }
      if (!pages.isEmpty()) {
        flow = flow.followedBy(Flow.deferred(() -> finishPartition(pages, level + 1)));
      }
    }
    return flow;
  }

  private void finishSpills(List<GroupBuffer> lanes) {
    execution.run(
        lanes.stream().<Cursor>map(lane -> () -> lane.catchUp() ? Batch.EMPTY : null).toList());
  }

  private Flow finishPartition(List<SpillFile.Page> pages, int level) {
    Flow partials = Flow.of(() -> execution.share(pages, execution.spillFile()::readBatch));
    return finish(
        execution.collect(partials, () -> new GroupBuffer(plan, level, execution)), level);
  }
}

package dev.cordwood.query.shard;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.window.Anchors;
import dev.cordwood.query.window.StreamContext;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.HeldRows;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fetches what {@code stream_context} needs, since a stream's rows may be in any shard: first the
 * places of the matches, and then each shard's rows nearest to them.
 */
public final class ShardedContext {
  private ShardedContext() {}

  /**
   * The matches and at least all their neighbours.
   *
   * @param matches a filter and the pipe
   * @param permitted the filter that neighbours must pass
   */
  public static Snapshot candidates(
      Fragment matches, Filter permitted, Shards shards, Table table, Execution execution) {
    MemoryBudget.Reservation memory = execution.reserve("stream_context");
    List<Anchors> anchors =
        anchors(Answers.to(matches, shards, table, execution), memory, execution);
    if (anchors.isEmpty()) {
      return HeldRows.NONE;
    }
    Fragment around = matches.withQuery(matches.query().withFilter(permitted)).withAnchors(anchors);
    List<RowBatch> held = new ArrayList<>();
    RowBatchBuilder builder = new RowBatchBuilder(table.tenant());
    Runnable hold =
        () -> {
          held.add(builder.build());
          memory.grow(held.getLast().retainedBytes());
        };
    for (Supplier<@Nullable Batch> shard : Answers.to(around, shards, table, execution).byShard()) {
      for (Batch batch = shard.get(); batch != null; batch = shard.get()) {
        for (int row = 0; row < batch.size(); row++) {
          add(batch, row, builder);
          if (builder.isFull()) {
            hold.run();
          }
        }
      }
    }
    if (builder.rows() > 0) {
      hold.run();
    }
    return new HeldRows(held);
  }

  private static List<Anchors> anchors(
      Answers matches, MemoryBudget.Reservation memory, Execution execution) {
    Map<Text, SortedSet<Long>> timesByStream = new HashMap<>();
    Slice stream = new Slice();
    execution.collect(
        matches.unordered(),
        () ->
            batch -> {
              memory.grow(StreamContext.ROW_BYTES * batch.size());
              synchronized (timesByStream) {
                for (int row = 0; row < batch.size(); row++) {
                  batch.column(Fields.STREAM).read(row, stream);
                  timesByStream
                      .computeIfAbsent(Text.of(stream.toArray()), _ -> new TreeSet<>())
                      .add(timeOf(batch, row));
                }
              }
            });
    return timesByStream.entrySet().stream()
        .map(each -> new Anchors(each.getKey(), List.copyOf(each.getValue())))
        .toList();
  }

  private static void add(Batch batch, int row, RowBatchBuilder builder) {
    Slice value = new Slice();
    for (String name : batch.fieldNames()) {
      if (!Fields.isReserved(name)) {
        batch.column(name).read(row, value);
        builder.set(builder.field(name), value);
      }
    }
    batch.column(Fields.STREAM).read(row, value);
    builder.endRow(timeOf(batch, row), value);
  }

  private static long timeOf(Batch batch, int row) {
    return ((NumberColumn) batch.column(Fields.TIME)).values()[row];
  }
}

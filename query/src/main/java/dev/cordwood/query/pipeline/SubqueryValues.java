package dev.cordwood.query.pipeline;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.keys.ValueIds;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The distinct values that a subquery gives to {@code in}, {@code contains_any} and their like. */
final class SubqueryValues implements Collector {
  /** A value is held here, in the tree and in the compiled filter. */
  private static final int COPIES = 3;

  private static final int BYTES_PER_TEXT = 96;
  private static final Pattern STREAM_ID = Pattern.compile("[0-9a-f]{48}");

  private final String field;
  private final ValueIds values = new ValueIds();
  private final MemoryBudget.Reservation memory;

  private SubqueryValues(String field, Execution execution) {
    this.field = field;
    this.memory = execution.reserve("the result of a subquery");
  }

  static Values collect(Flow rows, String field, Execution execution) {
    Set<Text> texts = new LinkedHashSet<>();
    Slice value = new Slice();
    for (SubqueryValues lane :
        execution.collect(rows, () -> new SubqueryValues(field, execution))) {
      for (int id = 0; id < lane.values.size(); id++) {
        lane.values.read(id, value);
        texts.add(Text.of(value.bytes(), value.from(), value.to()));
      }
    }
    return new Values.Listed(List.copyOf(texts));
  }

  /**
   * Drops from a filter on {@code _stream_id} the values that are no ids. They name no stream, and
   * the filter could not be printed for a shard or a delete task and parsed again.
   */
  static Filter withOnlyStreamIds(Filter leaf) {
    if (leaf
            instanceof
            Filter.OnField(FieldPattern field, Condition.In(Values.Listed(List<Text> texts)))
        && !field.prefix()
        && field.name().equals(Fields.STREAM_ID)) {
      List<Text> ids =
          texts.stream().filter(text -> STREAM_ID.matcher(text.toString()).matches()).toList();
      return new Filter.OnField(field, new Condition.In(new Values.Listed(ids)));
    }
    return leaf;
  }

  @Override
  public void accept(Batch batch) {
    values.assign(batch.column(field), batch.rows(), batch.count(), new int[batch.count()]);
    memory.resize(COPIES * values.retainedBytes() + (long) BYTES_PER_TEXT * values.size());
  }
}

package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.pipe.Paging;
import dev.cordwood.query.sort.Cutoff;
import dev.cordwood.query.sort.Ordering;
import dev.cordwood.query.sort.Sorted;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code top}, {@code uniq} and {@code field_values}: groupings that only count. */
public final class Frequencies {
  private Frequencies() {}

  public static Flow top(Flow input, Pipe.Top top, Phase phase, Execution execution) {
    Flow counts = Grouping.counts(input, top.by(), top.hits(), Pipe.NO_LIMIT, phase, execution);
    if (phase == Phase.PARTIAL) {
      return counts;
    }
    Ordering ordering =
        new Ordering(
            List.of(),
            List.of(new SortKey(top.hits(), true)),
            false,
            top.by(),
            0,
            top.limit(),
            top.rank());
    List<FieldPattern> fields =
        Stream.concat(top.by().stream(), Stream.of(top.hits(), top.rank()))
            .filter(Objects::nonNull)
            .map(FieldPattern::of)
            .toList();

    return Sorted.flow(counts, ordering, Cutoff.of(ordering), fields, Phase.WHOLE, execution)
        .through(Step.mapping(() -> batch -> batch.keep(fields)));
  }

  public static Flow fieldValues(
      Flow input, Pipe.FieldValues values, Phase phase, Execution execution) {
    return uniq(
        input,
        new Pipe.Uniq(List.of(values.field()), values.substring(), true, values.limit()),
        phase,
        execution);
  }

  public static Flow uniq(Flow input, Pipe.Uniq uniq, Phase phase, Execution execution) {
    Flow matching =
        (uniq.substring().isEmpty() || phase == Phase.FINAL)
            ? input
            : input.through(
                Step.filtering(
                    Filter.on(uniq.by().getFirst(), new Condition.Substring(uniq.substring()))));
    String hits = uniq.withHits() ? uniq.hitsField() : null;
    Flow counts = Grouping.counts(matching, uniq.by(), hits, uniq.limit(), phase, execution);
    if (uniq.limit() == Pipe.NO_LIMIT || phase == Phase.PARTIAL) {
      return counts;
    }
    return Paging.limit(
        hits == null ? counts : zeroIfCutShort(counts, hits, uniq.limit(), execution),
        uniq.limit());
  }

  /** Past its limit the grouping stopped reading, and so its counts would mislead. */
  private static Flow zeroIfCutShort(Flow counts, String hits, long limit, Execution execution) {
    return Flow.ordered(
        () -> {
          List<Batch> held = execution.hold(Paging.limit(counts, limit + 1), "the values of uniq");
          boolean cutShort = held.stream().mapToLong(Batch::count).sum() > limit;
          return Cursor.of(
              held.stream()
                  .map(
                      batch ->
                          cutShort ? batch.with(hits, ConstantColumn.of("0", batch.size())) : batch)
                  .iterator());
        });
  }
}

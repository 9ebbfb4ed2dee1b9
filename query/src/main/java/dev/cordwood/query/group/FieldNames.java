package dev.cordwood.query.group;

import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.TimeRange;
import java.util.List;

/** {@code field_names}: how many rows have each field. Whole blocks are counted from metadata. */
public final class FieldNames {
  private static final String HITS = "hits";

  private FieldNames() {}

  public static Flow of(Flow input, Pipe.FieldNames pipe, Phase phase, Execution execution) {
    String substring = pipe.substring().toString();
    String hits = pipe.as().equals(HITS) ? HITS + "s" : HITS;
    Step perBatch =
        Step.expanding(
            () ->
                batch ->
                    Cursor.building(
                        batch.fieldNames().stream()
                            .filter(name -> name.contains(substring))
                            .iterator(),
                        (name, out) ->
                            out.set(pipe.as(), name).set(hits, batch.countPresent(name))));
    Pipe.Stats sums =
        new Pipe.Stats(
            List.of(GroupKey.of(pipe.as())),
            List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.SUM, hits), hits)));
    Step present = Step.filtering(Filter.not(Filter.on(hits, new Condition.Exact(Text.of("0")))));
    Flow counts = phase == Phase.FINAL ? input : input.through(perBatch).through(present);
    return Grouping.stats(counts, sums, TimeRange.ALL, phase, execution);
  }
}

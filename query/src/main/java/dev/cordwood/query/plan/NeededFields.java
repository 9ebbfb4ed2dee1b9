package dev.cordwood.query.plan;

import dev.cordwood.query.stage.StageColumns;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.tree.WindowAggregate;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fields that the rest of a pipeline may read. Columns are lazy, so only pipes that hold rows
 * or make many fields at once have to ask. It may name too many, never too few.
 */
public final class NeededFields {
  public static final List<FieldPattern> ALL = List.of(FieldPattern.ALL);

  private NeededFields() {}

  /** What each pipe and those after it need, and last what the query's reader does. */
  public static List<List<FieldPattern>> of(List<Pipe> pipes, List<FieldPattern> read) {
    List<List<FieldPattern>> needs = new ArrayList<>(List.of(read));
    for (Pipe pipe : pipes.reversed()) {
      List<FieldPattern> before = before(pipe, needs.getLast()).distinct().toList();
      needs.add(before.contains(FieldPattern.ALL) ? ALL : before);
    }
    return needs.reversed();
  }

  private static Stream<FieldPattern> before(Pipe pipe, List<FieldPattern> after) {
    return switch (pipe) {
      case Pipe.Keep(List<FieldPattern> kept) ->
          kept.stream()
              .filter(each -> each.prefix() || FieldPattern.anyMatches(after, each.name()));
      case Pipe.Stats(List<GroupKey> by, List<Aggregate> aggregates) ->
          Stream.concat(
              named(by.stream().map(GroupKey::field).toList()),
              aggregates.stream()
                  .flatMap(each -> Stream.concat(read(each.condition()), read(each.function()))));
      case Stage stage -> Stream.concat(after.stream(), StageColumns.read(stage, after));
      case Pipe.Top top -> named(top.by());
      case Pipe.Uniq uniq -> named(uniq.by());
      case Pipe.FieldValues values -> named(values.field());
      case Pipe.Facets _, Pipe.FieldNames _, Pipe.QueryStats _ -> ALL.stream();
      case Pipe.StreamContext _ -> named(Fields.TIME, Fields.STREAM);
      case Pipe.GenerateSequence _, Pipe.BlocksCount _ -> named();
      case Pipe.BlockStats _ -> named(Fields.STREAM);
      default -> Stream.concat(after.stream(), read(pipe));
    };
  }

  /** What a pipe that passes its rows' other fields on reads itself. */
  private static Stream<FieldPattern> read(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Conditional(Filter condition, Transform transform) ->
          Stream.concat(read(condition), read(transform));
      case Pipe.Where(Filter filter) -> read(filter);
      case Pipe.Delete _, Pipe.Limit _, Pipe.Offset _, Pipe.Sample _, Pipe.Union _ -> named();
      case Pipe.Copy copy -> copy.mappings().stream().map(Pipe.Mapping::from);
      case Pipe.Rename rename -> rename.mappings().stream().map(Pipe.Mapping::from);
      case Pipe.Sort sort when !sort.keys().isEmpty() ->
          Stream.concat(read(sort.keys()), named(sort.partitionBy()));
      case Pipe.WindowStats(_, List<String> by, List<WindowAggregate> aggregates) ->
          Stream.concat(
              Stream.concat(named(by), named(Fields.TIME)),
              aggregates.stream()
                  .filter(
                      each ->
                          each.kind() != WindowAggregate.Kind.COUNT || !each.fields().equals(ALL))
                  .flatMap(each -> each.fields().stream()));
      case Pipe.Calculate(List<Pipe.Assignment> assignments) ->
          assignments.stream().flatMap(each -> named(Trees.fieldsRead(each.expression())));
      case Pipe.Measure measure -> named(measure.field());
      case Pipe.Pack pack -> pack.fields().stream();
      case Pipe.Decolorize(String field) -> named(field);
      case Pipe.Split split -> named(split.from());
      case Pipe.UnpackWords words -> named(words.from());
      case Pipe.TimeAdd add -> named(add.field());
      case Pipe.Join join -> named(join.by());
      case Transform.CollapseNums collapse -> named(collapse.field());
      case Transform.Extract extract -> named(extract.from());
      case Transform.ExtractRegexp extract -> named(extract.from());
      case Transform.Format format -> named(format.pattern().fields());
      case Transform.Replace replace -> named(replace.field());
      case Transform.ReplaceRegexp replace -> named(replace.field());
      case Transform.SetStreamFields(List<FieldPattern> fields) -> fields.stream();
      case Transform.UnpackJson unpack -> named(unpack.from());
      case Transform.UnpackLogfmt unpack -> named(unpack.from());
      case Transform.UnpackSyslog unpack -> named(unpack.from());
      case Transform.Unroll(List<String> fields) -> named(fields);
      default -> ALL.stream();
    };
  }

  private static Stream<FieldPattern> read(StatsFunction function) {
    return switch (function) {
      case StatsFunction.OverFields over ->
          over.kind() == StatsFunction.Kind.COUNT && over.fields().equals(ALL)
              ? named()
              : over.fields().stream();
      case StatsFunction.Quantile quantile -> quantile.fields().stream();
      case StatsFunction.RowAtExtreme row -> Stream.concat(named(row.by()), row.fields().stream());
      case StatsFunction.FieldAtExtreme field -> named(field.by(), field.field());
      case StatsFunction.JsonValues json ->
          Stream.concat(json.fields().stream(), read(json.order()));
    };
  }

  private static Stream<FieldPattern> read(Filter filter) {
    return Trees.fieldsRead(filter).stream();
  }

  private static Stream<FieldPattern> read(List<SortKey> keys) {
    return keys.stream().map(key -> FieldPattern.of(key.field()));
  }

  private static Stream<FieldPattern> named(Collection<String> names) {
    return names.stream().map(FieldPattern::of);
  }

  private static Stream<FieldPattern> named(String... names) {
    return named(List.of(names));
  }
}

package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.QueryOptions;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.tree.WindowAggregate;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes queries with every kind of pipe. */
final class RandomQueries {
  private final RandomFilters some;
  private int subqueriesLeft = 4;
  private int results;

  RandomQueries(Random random) {
    some = new RandomFilters(random, () -> subqueriesLeft-- > 0 ? query() : Query.of(Filter.ALL));
  }

  Query query() {
    List<Pipe> pipes = new ArrayList<>(some.several(0, this::pipe));
    if (some.random.nextInt(20) == 0) {
      pipes.addFirst(new Pipe.StreamContext(some.count(), 0, some.anyLong()));
    }
    return new Query(some.flip() ? QueryOptions.NONE : options(), some.filter(), pipes);
  }

  private QueryOptions options() {
    return new QueryOptions(
        some.maybe(() -> 2),
        some.maybe(() -> 100),
        some.maybe(some::flip),
        some.maybe(some::flip),
        some.maybe(some::anyLong),
        some.maybe(some::filter));
  }

  private Pipe pipe() {
    return switch (some.random.nextInt(40)) {
      case 0 -> new Pipe.Where(some.filter());
      case 1 -> new Pipe.Keep(fields());
      case 2 -> new Pipe.Delete(fields());
      case 3 -> new Pipe.Copy(some.several(1, this::mapping));
      case 4 -> new Pipe.Rename(some.several(1, this::mapping));
      case 5 ->
          some.oneOf(
              List.of(new Pipe.DropEmptyFields(), new Pipe.BlockStats(), new Pipe.QueryStats()));
      case 6 -> new Pipe.Limit(limit() - 1);
      case 7 -> new Pipe.Offset(some.count());
      case 8 -> new Pipe.Sample(some.count());
      case 9 ->
          new Pipe.Sort(
              sortKeys(), some.flip(), names(0), some.count() - 1, limit(), some.maybe(some::name));
      case 10, 11, 12 ->
          new Pipe.Stats(
              some.several(0, this::groupKey),
              some.several(1, () -> new Aggregate(function(), some.filter(), result())));
      case 13 ->
          new Pipe.WindowStats(some.flip(), names(0), some.several(1, this::windowAggregate));
      case 14 -> new Pipe.Top(some.count(), names(1), some.name(), some.maybe(some::name));
      case 15 -> new Pipe.Uniq(names(1), Text.EMPTY, some.flip(), limit());
      case 16 -> new Pipe.Uniq(List.of(some.name()), some.text(), some.flip(), limit());
      case 17 -> new Pipe.Facets(some.count(), some.count(), some.count(), some.flip());
      case 18 -> new Pipe.FieldNames(some.text(), some.name());
      case 19 -> new Pipe.FieldValues(some.name(), some.text(), limit());
      case 20, 21 ->
          new Pipe.Calculate(
              some.several(1, () -> new Pipe.Assignment(expression(4), some.name())));
      case 22 -> new Pipe.Measure(some.oneOf(Pipe.Metric.values()), some.name(), some.name());
      case 23 -> new Pipe.Pack(some.oneOf(Pipe.Packing.values()), fields(), some.name());
      case 24 -> new Pipe.Decolorize(some.name());
      case 25 -> new Pipe.Split(some.text(), some.name(), some.name());
      case 26 -> new Pipe.UnpackWords(some.name(), some.name(), some.flip());
      case 27 -> new Pipe.TimeAdd(some.anyLong(), some.name());
      case 28 -> new Pipe.Join(names(1), source(), some.flip(), some.flip() ? "" : some.name());
      case 29 -> new Pipe.Union(source());
      case 30 -> new Pipe.GenerateSequence(some.count());
      case 31 -> new Pipe.BlocksCount(some.name());
      default -> some.flip() ? transform() : new Pipe.Conditional(some.filter(), transform());
    };
  }

  private Transform transform() {
    Overwrite overwrite = some.oneOf(Overwrite.values());
    return switch (some.random.nextInt(11)) {
      case 0 -> new Transform.CollapseNums(some.name(), some.flip());
      case 1 ->
          new Transform.Extract(
              pattern(() -> some.text().successor(), some::name), some.name(), overwrite);
      case 2 -> new Transform.ExtractRegexp("(?P<a>\\w+)\"", some.name(), overwrite);
      case 3 ->
          new Transform.Format(
              pattern(some::text, () -> some.maybe(some::name)), some.name(), overwrite);
      case 4 -> new Transform.Replace(some.text(), some.text(), some.name(), limit());
      case 5 -> new Transform.ReplaceRegexp(some.regexp(), some.text(), some.name(), limit());
      case 6 -> new Transform.SetStreamFields(fields());
      case 7 -> new Transform.UnpackJson(some.name(), fields(), names(0), some.name(), overwrite);
      case 8 -> new Transform.UnpackLogfmt(some.name(), fields(), "", overwrite);
      case 9 ->
          new Transform.UnpackSyslog(
              some.name(), some.maybe(some::anyLong), some.name(), overwrite);
      default -> new Transform.Unroll(names(1));
    };
  }

  private TextPattern pattern(Supplier<Text> before, Supplier<String> fields) {
    return new TextPattern(
        some.several(1, () -> placeholder(before.get(), fields.get())), some.text());
  }

  private TextPattern.Placeholder placeholder(Text before, String field) {
    return new TextPattern.Placeholder(
        before,
        field,
        field == null || some.flip()
            ? TextPattern.Conversion.NONE
            : some.oneOf(TextPattern.Conversion.values()));
  }

  private StatsFunction function() {
    List<FieldPattern> rest =
        some.flip() ? List.of(FieldPattern.ALL) : some.several(1, this::namedField);
    return switch (some.random.nextInt(8)) {
      case 0 -> new StatsFunction.Quantile(some.random.nextDouble(), rest);
      case 1 -> new StatsFunction.RowAtExtreme(some.flip(), some.name(), rest);
      case 2 -> new StatsFunction.FieldAtExtreme(some.flip(), some.name(), some.name());
      case 3 -> new StatsFunction.JsonValues(fields(), sortKeys(), limit());
      default -> overFields(some.oneOf(StatsFunction.Kind.values()));
    };
  }

  private StatsFunction overFields(StatsFunction.Kind kind) {
    return switch (kind) {
      case RATE -> StatsFunction.of(kind);
      case ANY, HISTOGRAM -> StatsFunction.of(kind, some.name());
      case COUNT_UNIQ, COUNT_UNIQ_HASH ->
          new StatsFunction.OverFields(
              kind, FieldPattern.listOf(some.name(), some.name()), limit());
      case UNIQ_VALUES, VALUES -> new StatsFunction.OverFields(kind, fields(), limit());
      default -> new StatsFunction.OverFields(kind, fields(), Pipe.NO_LIMIT);
    };
  }

  private GroupKey groupKey() {
    Numeral offset = Numeral.of(some.anyLong());
    Bucket bucket =
        some.flip()
            ? new Bucket.Step(some.flip() ? Numeral.of(some.count()) : Numeral.of(0.25), offset)
            : new Bucket.Calendar(some.oneOf(Bucket.Unit.values()), offset);
    return new GroupKey(some.flip() ? Fields.TIME : some.name(), some.maybe(() -> bucket));
  }

  private WindowAggregate windowAggregate() {
    WindowAggregate.Kind kind = some.oneOf(WindowAggregate.Kind.values());
    return kind == WindowAggregate.Kind.FIRST || kind == WindowAggregate.Kind.LAST
        ? new WindowAggregate(kind, FieldPattern.listOf(some.name()), some.count() - 1, result())
        : new WindowAggregate(kind, fields(), 0, result());
  }

  private MathExpression expression(int depth) {
    return switch (some.random.nextInt(depth == 0 ? 2 : 7)) {
      case 0 -> new MathExpression.Constant(some.number());
      case 1 -> new MathExpression.Field(some.name());
      case 2 -> {
        MathExpression operand = expression(depth - 1);
        yield operand instanceof MathExpression.Constant
            ? operand
            : new MathExpression.Negation(operand);
      }
      case 3 -> {
        MathExpression.Function function = some.oneOf(MathExpression.Function.values());
        yield new MathExpression.Call(
            function,
            Stream.generate(() -> expression(depth - 1))
                .limit(Math.min(3, function.maxArguments()))
                .toList());
      }
      default ->
          new MathExpression.Binary(
              some.oneOf(MathExpression.Operator.values()),
              expression(depth - 1),
              expression(depth - 1));
    };
  }

  private RowSource source() {
    return subqueriesLeft-- > 0 && some.flip()
        ? new RowSource.Subquery(query())
        : new RowSource.Inline(some.several(0, () -> Map.of(some.name(), some.text().successor())));
  }

  private String result() {
    return some.name() + results++;
  }

  private long limit() {
    return some.flip() ? Pipe.NO_LIMIT : some.count();
  }

  private Pipe.Mapping mapping() {
    return new Pipe.Mapping(some.field(), some.field());
  }

  private FieldPattern namedField() {
    return new FieldPattern(some.name(), some.flip());
  }

  private List<FieldPattern> fields() {
    return some.several(1, some::field);
  }

  private List<String> names(int min) {
    return some.several(min, some::name);
  }

  private List<SortKey> sortKeys() {
    return some.several(0, () -> new SortKey(some.name(), some.flip()));
  }
}

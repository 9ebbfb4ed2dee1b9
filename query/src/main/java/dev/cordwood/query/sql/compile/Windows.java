package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.WindowAggregate;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Window functions. LogsQL's go by {@code _time}, so for their while it holds each row's place in
 * the order.
 */
final class Windows {
  private final Pipeline pipeline;
  private final List<String> partition;

  private Windows(Pipeline pipeline, List<String> partition) {
    this.pipeline = pipeline;
    this.partition = partition;
  }

  static Term compile(Term.Window window, Scalars scalars) {
    String name = window.name();
    if (name.equals("AVG")) {
      Function<String, Term> part =
          function ->
              compile(
                  new Term.Window(
                      function,
                      List.of(Term.call("+", window.arguments().getFirst(), Term.number(0))),
                      window.partition(),
                      window.order(),
                      window.frame()),
                  scalars);
      return Term.call("/", part.apply("SUM"), part.apply("COUNT"));
    }
    boolean ranks = name.equals("ROW_NUMBER") || name.equals("RANK");
    if (!ranks && !List.of("SUM", "COUNT", "MIN", "MAX").contains(name)) {
      throw SqlException.unsupported("the window function " + name);
    }
    if (ranks && !window.arguments().isEmpty()) {
      throw new SqlException(name + " takes no arguments");
    }
    Pipeline pipeline = scalars.pipeline;
    Windows windows =
        new Windows(
            pipeline,
            window.partition().stream()
                .map(key -> pipeline.copy(scalars.value(key), Term.Type.ANY).name())
                .toList());
    boolean extreme = name.equals("MIN") || name.equals("MAX");
    FieldPattern values = FieldPattern.ALL;
    Term.Type type = Term.Type.NUMBER;
    if (!window.arguments().isEmpty()) {
      // Under a prefix, empty values do not count.
      Term.Atom value = scalars.value(window.arguments().getFirst());
      if (extreme) {
        value = OrderKeys.key(pipeline.field(value), pipeline);
      } else if (name.equals("COUNT") && pipeline.mayBeEmpty(value)) {
        value = scalars.value(Term.call("||", Term.text("x"), value));
      }
      values = FieldPattern.startingWith(pipeline.newPrefix());
      pipeline.set(new Term.Field(values.name() + "v", value.type()), Filter.ALL, value);
      type = extreme ? value.type() : type;
    }
    WindowAggregate.Kind kind =
        ranks ? WindowAggregate.Kind.COUNT : WindowAggregate.Kind.valueOf(name);
    List<SortKey> order =
        pipeline.keys(
            window.order(),
            key -> {
              Term.Atom value = scalars.value(key);
              return pipeline.presentWith(pipeline.copy(value, value.type()), value);
            });
    Term.Frame frame =
        name.equals("ROW_NUMBER")
            ? Term.Frame.TO_ROW
            : ranks ? Term.Frame.TO_LAST_PEER : window.frame();
    Term.Field result =
        (frame == Term.Frame.WHOLE
                || (frame == Term.Frame.TO_LAST_PEER && order.isEmpty() && !ranks))
            ? windows.add(false, List.of(), kind, values, type)
            : windows.running(
                order,
                kind,
                values,
                type,
                frame == Term.Frame.TO_ROW
                    ? null
                    : ranks ? WindowAggregate.Kind.FIRST : WindowAggregate.Kind.LAST);
    return kind == WindowAggregate.Kind.SUM
        ? pipeline.nullUnlessFinite(result)
        : extreme ? OrderKeys.value(result) : result;
  }

  /**
   * Rows that are equal in the order share the value of the {@code peer} among them, if one is
   * given.
   */
  private Term.Field running(
      List<SortKey> order,
      WindowAggregate.Kind kind,
      FieldPattern values,
      Term.Type type,
      WindowAggregate.@Nullable Kind peer) {
    Term.Field time = new Term.Field(Fields.TIME, Term.Type.ANY);
    Term.Field kept = pipeline.copy(time, Term.Type.ANY);
    Term.Field place = pipeline.newField(Term.Type.NUMBER);
    pipeline.add(
        new Pipe.Sort(
            order.isEmpty() ? List.of(new SortKey(kept.name(), false)) : order,
            false,
            List.of(),
            0,
            Pipe.NO_LIMIT,
            place.name()));
    pipeline.set(time, Filter.ALL, place);
    Term.Field result = add(true, List.of(), kind, values, type);
    if (peer != null) {
      result =
          add(
              false,
              order.stream().map(SortKey::field).toList(),
              peer,
              FieldPattern.of(result.name()),
              type);
    }
    pipeline.set(time, Filter.ALL, kept);
    return result;
  }

  private Term.Field add(
      boolean running,
      List<String> moreKeys,
      WindowAggregate.Kind kind,
      FieldPattern values,
      Term.Type type) {
    Term.Field result = pipeline.newField(type);
    pipeline.add(
        new Pipe.WindowStats(
            running,
            Stream.concat(partition.stream(), moreKeys.stream()).toList(),
            List.of(new WindowAggregate(kind, List.of(values), 0, result.name()))));
    return result;
  }
}

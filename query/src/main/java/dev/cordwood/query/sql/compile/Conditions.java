package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * SQL's logic of three values, as two filters: where a condition is true, and where it is false.
 */
final class Conditions {
  private static final Set<String> TESTS =
      Set.of(
          "TRUE",
          "FALSE",
          "AND",
          "OR",
          "NOT",
          "IS NULL",
          "IS TRUE",
          "IS",
          "=",
          "<",
          "<=",
          ">",
          ">=",
          "BETWEEN",
          "IN",
          "IN SELECT",
          "EXISTS",
          "LIKE",
          "ILIKE",
          "REGEXP_LIKE",
          "STARTS_WITH");

  private final Scalars scalars;

  Conditions(Scalars scalars) {
    this.scalars = scalars;
  }

  static boolean isTest(String name) {
    return TESTS.contains(name);
  }

  static Filter and(Filter... operands) {
    List<Filter> open =
        Stream.of(operands).filter(each -> !each.equals(Filter.ALL)).distinct().toList();
    return open.contains(Filter.NONE) ? Filter.NONE : Filter.and(open);
  }

  static Filter or(Filter... operands) {
    List<Filter> open = Stream.of(operands).filter(each -> !each.equals(Filter.NONE)).toList();
    return open.contains(Filter.ALL) ? Filter.ALL : Filter.or(open);
  }

  /**
   * Keeps the rows where the condition is true. Its parts that need no pipes come first, to reach
   * the scan.
   */
  void keep(Term condition) {
    Pipeline pipeline = scalars.pipeline;
    int start = pipeline.size();
    Set<String> earlier =
        condition.find(Term.Field.class).stream().map(Term.Field::name).collect(Collectors.toSet());
    List<Filter> first = new ArrayList<>();
    List<Filter> last = new ArrayList<>();
    for (Term part : condition.conjuncts()) {
      Filter filter = where(part, true);
      (Trees.fieldsRead(filter).stream().allMatch(field -> earlier.contains(field.name()))
              ? first
              : last)
          .add(filter);
    }
    Filter early = and(first.toArray(Filter[]::new));
    if (!early.equals(Filter.ALL)) {
      pipeline.insert(start, new Pipe.Where(early));
    }
    if (!last.isEmpty()) {
      pipeline.add(new Pipe.Where(and(last.toArray(Filter[]::new))));
    }
  }

  /**
   * The rows where the condition has this {@code truth}. Those where it is NULL pass for neither.
   */
  Filter where(Term condition, boolean truth) {
    if (!(condition instanceof Term.Call test && isTest(test.name()))) {
      Term.Atom value = scalars.value(condition);
      return where(
          Term.call(
              "OR", Term.call("<", value, Term.number(0)), Term.call(">", value, Term.number(0))),
          truth);
    }
    return scalars.compiler.nested(() -> test(new Arguments(test, scalars), truth));
  }

  private Filter test(Arguments call, boolean truth) {
    Pipeline pipeline = scalars.pipeline;
    return switch (call.name()) {
      case "TRUE", "FALSE" -> call.name().equals("TRUE") == truth ? Filter.ALL : Filter.NONE;
      case "NOT" -> where(call.terms().getFirst(), !truth);
      case "AND", "OR" -> {
        Filter[] operands =
            call.terms().stream().map(each -> where(each, truth)).toArray(Filter[]::new);
        yield call.name().equals("AND") == truth ? and(operands) : or(operands);
      }
      case "IS NULL" ->
          Comparisons.Test.total(Filter.not(pipeline.present(call.value(0)))).where(truth);
      case "IS TRUE" -> Comparisons.Test.total(where(call.terms().getFirst(), true)).where(truth);
      case "IS" ->
          Comparisons.Test.total(
                  or(
                      Comparisons.of("=", call.value(0), call.value(1), pipeline).where(true),
                      and(
                          Filter.not(pipeline.present(call.value(0))),
                          Filter.not(pipeline.present(call.value(1))))))
              .where(truth);
      case "BETWEEN" ->
          where(
              Term.call(
                  "AND",
                  Term.call(">=", call.value(0), call.value(1)),
                  Term.call("<=", call.value(0), call.value(2))),
              truth);
      case "IN" -> listed(call, truth);
      case "IN SELECT" -> selected(call, truth);
      case "EXISTS" ->
          Comparisons.Test.total(exists(scalars.subquery(call.terms().getFirst()).pipeline()))
              .where(truth);
      case "LIKE", "ILIKE", "REGEXP_LIKE", "STARTS_WITH" ->
          call.counted(2, call.name().endsWith("LIKE") ? 3 : 2)
                  .terms()
                  .get(1)
                  .equals(Term.Literal.NULL)
              ? Filter.NONE
              : Comparisons.onField(
                      pipeline.filterable(call.value(0)), TextTests.condition(call), pipeline)
                  .where(truth);
      default -> Comparisons.of(call.name(), call.value(0), call.value(1), pipeline).where(truth);
    };
  }

  private Filter listed(Arguments call, boolean truth) {
    Term.Atom operand = call.value(0);
    List<Term.Atom> items = call.values().subList(1, call.count());
    boolean asText = operand.type() == Term.Type.ANY || operand.type() == Term.Type.TEXT;
    if (asText
        && items.stream()
            .allMatch(
                item ->
                    item instanceof Term.Literal(String text, Term.Type type)
                        && type == Term.Type.TEXT
                        && !text.isEmpty())) {
      Condition in =
          new Condition.In(
              new Values.Listed(
                  items.stream().map(item -> Text.of(((Term.Literal) item).text())).toList()));
      return Comparisons.onField(scalars.pipeline.filterable(operand), in, scalars.pipeline)
          .where(truth);
    }
    return where(
        new Term.Call(
            "OR", items.stream().<Term>map(item -> Term.call("=", operand, item)).toList()),
        truth);
  }

  /** A NULL on either side leaves NOT IN unknown, unless the subquery has no rows. */
  private Filter selected(Arguments call, boolean truth) {
    Pipeline pipeline = scalars.pipeline;
    Term.Field operand = pipeline.filterable(call.value(0));
    Rows rows =
        scalars.compiler.repeated(truth ? 1 : 3, () -> scalars.subquery(call.terms().getLast()));
    Condition among = among(rows.pipeline(), rows.onlyColumn());
    if (truth) {
      return and(pipeline.filled(operand), Filter.on(operand.name(), among));
    }
    Filter hasNull = Filter.on(pipeline.field(Term.text("")).name(), among);
    return or(
        and(
            pipeline.present(operand),
            Filter.not(Filter.on(operand.name(), among)),
            Filter.not(hasNull)),
        Filter.not(exists(rows.pipeline())));
  }

  private Filter exists(Pipeline other) {
    other.add(new Pipe.Limit(1));
    return Filter.on(
        scalars.pipeline.field(Term.number(1)).name(), among(other, other.field(Term.number(1))));
  }

  private static Condition among(Pipeline other, Term.Field column) {
    return new Condition.In(
        new Values.Subquery(
            other.query().then(new Pipe.Keep(FieldPattern.listOf(column.name()))), column.name()));
  }
}

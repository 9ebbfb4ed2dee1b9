package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.TimeRange;
import java.time.ZoneOffset;

/** Compares two values: as numbers or times if either is one, and otherwise as text. */
final class Comparisons {
  /**
   * A test that is {@code known} in some rows.
   *
   * @param holds passes only such rows
   */
  record Test(Filter holds, Filter known) {
    static Test total(Filter holds) {
      return new Test(holds, Filter.ALL);
    }

    Filter where(boolean truth) {
      return truth ? holds : Conditions.and(known, Filter.not(holds));
    }
  }

  private Comparisons() {}

  static Test of(String operator, Term.Atom left, Term.Atom right, Pipeline pipeline) {
    if (left.equals(Term.Literal.NULL) || right.equals(Term.Literal.NULL)) {
      return new Test(Filter.NONE, Filter.NONE);
    }
    if (right instanceof Term.Literal literal) {
      // As in status >= '500', a quoted number counts as one for the values that are numbers.
      boolean either =
          left instanceof Term.Field
              && left.type() == Term.Type.ANY
              && literal.type() == Term.Type.TEXT
              && !operator.equals("=")
              && literal.text().matches("-?(0|[1-9]\\d*)(\\.\\d+)?");
      return either
          ? of(operator, left, pipeline.field(literal), pipeline)
          : withConstant(operator, left, literal, pipeline);
    }
    if (left instanceof Term.Literal || operator.startsWith(">")) {
      return of(
          operator.startsWith(">") ? operator.replace('>', '<') : operator.replace('<', '>'),
          right,
          left,
          pipeline);
    }
    boolean texts =
        left.type() == Term.Type.TEXT && right.type() == Term.Type.TEXT && !operator.equals("=");
    String first =
        pipeline.filterable(texts ? OrderKeys.key(pipeline.field(left), pipeline) : left).name();
    String second =
        pipeline.filterable(texts ? OrderKeys.key(pipeline.field(right), pipeline) : right).name();
    Filter holds =
        switch (operator) {
          case "<" -> new Filter.CompareFields(first, Filter.Relation.LT, second);
          case "<=" -> new Filter.CompareFields(first, Filter.Relation.LE, second);
          default ->
              (left.type() == Term.Type.TEXT || right.type() == Term.Type.TEXT)
                  ? new Filter.CompareFields(first, Filter.Relation.EQ, second)
                  : Filter.and(
                      new Filter.CompareFields(first, Filter.Relation.LE, second),
                      new Filter.CompareFields(second, Filter.Relation.LE, first));
        };
    Filter known = Conditions.and(pipeline.present(left), pipeline.present(right));
    return new Test(Conditions.and(known, holds), known);
  }

  /** For a condition that the empty value may meet too. */
  static Test onField(Term.Field field, Condition condition, Pipeline pipeline) {
    boolean needsValue =
        switch (condition) {
          case Condition.Exact(Text text) -> !text.isEmpty();
          case Condition.ExactPrefix(Text text) -> !text.isEmpty();
          case Condition.Substring _, Condition.In _, Condition.Range _ -> true;
          default -> false;
        };
    Filter known = pipeline.present(field);
    return new Test(
        Conditions.and(needsValue ? Filter.ALL : known, Filter.on(field.name(), condition)), known);
  }

  private static Test withConstant(
      String operator, Term.Atom value, Term.Literal constant, Pipeline pipeline) {
    boolean below = !operator.startsWith(">");
    boolean above = !operator.startsWith("<");
    boolean inclusive = operator.endsWith("=");
    boolean times = constant.type() == Term.Type.TIME || value.type() == Term.Type.TIME;
    Numeral number =
        times
            ? Numeral.of(TimeFunctions.nanos(constant))
            : (constant.type() == Term.Type.NUMBER || value.type() == Term.Type.NUMBER)
                ? Numeral.parse(constant.text(), ZoneOffset.UTC)
                : null;
    if (number != null && Pipeline.isStoredTime(value)) {
      long time = number.toLong();
      long step = inclusive ? 0 : 1;
      return Test.total(
          new Filter.Time(
              new TimeRange(
                  above ? Saturated.add(time, step) : Long.MIN_VALUE,
                  below ? Saturated.add(time, -step) : Long.MAX_VALUE)));
    }
    Text text = Text.of(constant.text());
    Condition.Bound bound = number == null ? null : new Condition.Bound(number, inclusive);
    Condition condition =
        bound != null
            ? new Condition.Range(above ? bound : null, below ? bound : null)
            : (above && below)
                ? new Condition.Exact(text)
                : above
                    ? new Condition.StringRange(inclusive ? text : text.successor(), null)
                    : new Condition.StringRange(Text.EMPTY, inclusive ? text.successor() : text);
    return onField(pipeline.filterable(value), condition, pipeline);
  }
}

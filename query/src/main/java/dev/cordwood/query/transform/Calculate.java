package dev.cordwood.query.transform;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** {@code math}: each operation is one loop over an array of doubles. */
final class Calculate {
  private final Map<String, Column> inputs;
  private final Distinct distinct;

  private Calculate(Map<String, Column> inputs, Distinct distinct) {
    this.inputs = inputs;
    this.distinct = distinct;
  }

  static Batch apply(Batch batch, Pipe.Calculate pipe, Allowance allowance) {
    Batch result = batch;
    for (Pipe.Assignment assignment : pipe.assignments()) {
      Batch before = result;
      result =
          Rewrite.appended(
              before,
              Map.of(assignment.name(), () -> column(before, assignment.expression(), allowance)));
    }
    return result;
  }

  private static Column column(Batch batch, MathExpression expression, Allowance allowance) {
    Map<String, Column> inputs = new HashMap<>();
    Trees.fieldsRead(expression).forEach(name -> inputs.put(name, batch.column(name)));
    Distinct distinct =
        isRandom(expression)
            ? Distinct.everyRow(batch)
            : Distinct.of(batch, List.copyOf(inputs.values()));
    double[] results = new Calculate(inputs, distinct).evaluate(expression);
    return distinct.spread(allowance.keep(toColumn(results, distinct)));
  }

  private static boolean isRandom(MathExpression expression) {
    return switch (expression) {
      case MathExpression.Constant _, MathExpression.Field _ -> false;
      case MathExpression.Negation(MathExpression operand) -> isRandom(operand);
      case MathExpression.Binary(_, MathExpression left, MathExpression right) ->
          isRandom(left) || isRandom(right);
      case MathExpression.Call call ->
          call.function() == MathExpression.Function.RAND
              || call.arguments().stream().anyMatch(Calculate::isRandom);
    };
  }

  /** Whole numbers become longs, which later pipes group, sum and print faster. */
  private static Column toColumn(double[] results, Distinct distinct) {
    int[] places = distinct.places();
    int whole = 0;
    while (whole < results.length && Arithmetic.isWhole(results[whole])) {
      whole++;
    }
    if (whole == results.length) {
      long[] integers = new long[distinct.size()];
      for (int i = 0; i < results.length; i++) {
        integers[places[i]] = (long) results[i];
      }
      return NumberColumn.ofIntegers(integers, integers.length);
    }
    if (results.length == distinct.size()) {
      return new FloatColumn(results, results.length);
    }
    double[] placed = new double[distinct.size()];
    for (int i = 0; i < results.length; i++) {
      placed[places[i]] = results[i];
    }
    return new FloatColumn(placed, placed.length);
  }

  /** A new array, which the caller may overwrite. */
  private double[] evaluate(MathExpression expression) {
    return switch (expression) {
      case MathExpression.Constant(Numeral value) -> {
        double[] values = new double[distinct.count()];
        Arrays.fill(values, value.rounded());
        yield values;
      }
      case MathExpression.Field(String name) ->
          Operands.read(requireNonNull(inputs.get(name)), distinct.rows(), distinct.count());
      case MathExpression.Negation(MathExpression operand) ->
          Arithmetic.map(evaluate(operand), value -> -value);
      case MathExpression.Binary(
              MathExpression.Operator operator,
              MathExpression left,
              MathExpression right) ->
          Arithmetic.apply(operator, evaluate(left), evaluate(right));
      case MathExpression.Call call -> call(call.function(), call.arguments());
    };
  }

  private double[] call(MathExpression.Function function, List<MathExpression> arguments) {
    double[] values =
        arguments.isEmpty() ? new double[distinct.count()] : evaluate(arguments.getFirst());
    return switch (function) {
      case ABS -> Arithmetic.map(values, Math::abs);
      case CEIL -> Arithmetic.map(values, Math::ceil);
      case FLOOR -> Arithmetic.map(values, Math::floor);
      case EXP -> Arithmetic.map(values, Math::exp);
      case LN -> Arithmetic.map(values, Math::log);
      case RAND -> Arithmetic.map(values, _ -> ThreadLocalRandom.current().nextDouble());
      case ROUND ->
          arguments.size() == 1
              ? Arithmetic.map(values, Arithmetic::round)
              : Arithmetic.roundToMultiples(values, evaluate(arguments.getLast()));
      case MAX, MIN -> {
        for (MathExpression argument : arguments.subList(1, arguments.size())) {
          Arithmetic.keepExtremes(
              values, evaluate(argument), function == MathExpression.Function.MAX);
        }
        yield values;
      }
    };
  }
}

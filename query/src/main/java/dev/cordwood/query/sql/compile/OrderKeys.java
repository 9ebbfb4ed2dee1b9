package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Text;

/**
 * SQL orders text byte by byte, and LogsQL orders runs of digits by their value. With a mark before
 * each digit, there are no runs and the two agree.
 */
final class OrderKeys {
  /** The function that takes the marks out again. No SQL can spell it. */
  static final String VALUE_OF_KEY = "value of key";

  /** It sorts after whatever starts with a slash, and so just where the digits do. */
  private static final String MARK = "/" + Character.toString(Character.MAX_CODE_POINT);

  private OrderKeys() {}

  /** A field to sort by in place of this one. A stored number or time stays as it is. */
  static Term.Field key(Term.Field field, Pipeline pipeline) {
    if (!isMarked(field)) {
      return field;
    }
    Term.Field key = pipeline.copy(field, field.type());
    Transform marking =
        new Transform.ReplaceRegexp("\\d", Text.of(MARK + "$0"), key.name(), Pipe.NO_LIMIT);
    pipeline.add(
        field.type() == Term.Type.TEXT
            ? marking
            : new Pipe.Conditional(Filter.not(Filter.on(key.name(), Pipeline.FINITE)), marking));
    return key;
  }

  /** The value that a key stands for. */
  static Term value(Term.Field key) {
    return isMarked(key) ? Term.call(VALUE_OF_KEY, key) : key;
  }

  static Term.Field restored(Term.Field key, Pipeline pipeline) {
    Term.Field value = pipeline.copy(key, key.type());
    pipeline.add(new Transform.Replace(Text.of(MARK), Text.EMPTY, value.name(), Pipe.NO_LIMIT));
    return value;
  }

  private static boolean isMarked(Term.Field field) {
    return field.type() == Term.Type.TEXT || field.type() == Term.Type.ANY;
  }
}

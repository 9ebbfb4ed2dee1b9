package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The functions that every Go template has. */
final class BuiltIns {
  private BuiltIns() {}

  static void addTo(Functions.Builder table) {
    // Given operands, these two are parsed as Expression.ShortCircuit.
    table.addVariadic("and", 1, in -> in.get(0));
    table.addVariadic("or", 1, in -> in.get(0));
    table.add("not", 1, in -> !Values.isTrue(in.get(0)));
    table.addVariadic("eq", 2, BuiltIns::equalsAny);
    table.add("ne", 2, in -> !equalsAny(in));
    table.add("lt", 2, BuiltIns::isLess);
    table.add("le", 2, in -> isLess(in) || equalsAny(in));
    table.add("gt", 2, in -> !isLess(in) && !equalsAny(in));
    table.add("ge", 2, in -> !isLess(in));
    table.add("len", 1, in -> length(in.get(0)));
    table.addVariadic("index", 1, BuiltIns::index);
    table.add("slice", 1, 3, BuiltIns::slice);
    table.addVariadic("print", 0, in -> print(in, UnaryOperator.identity()));
    table.addVariadic("println", 0, BuiltIns::println);
    table.addVariadic("printf", 1, Printf::format);
  }

  private static boolean equalsAny(Arguments in) {
    for (int i = 1; i < in.count(); i++) {
      if (areEqual(Values.plain(in.get(0)), Values.plain(in.get(i)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean areEqual(Object left, Object right) {
    if (left == Nil.VALUE || right == Nil.VALUE) {
      return left.equals(right);
    }
    if (left instanceof Map
        || left instanceof List
        || !Values.typeName(left).equals(Values.typeName(right))) {
      throw incomparable(left, right);
    }
    return left instanceof Double number
        ? number.doubleValue() == ((Double) right).doubleValue()
        : left.equals(right);
  }

  private static boolean isLess(Arguments in) {
    Object right = Values.plain(in.get(1));
    return switch (Values.plain(in.get(0))) {
      case Long a when right instanceof Long b -> a < b;
      case Double a when right instanceof Double b -> a < b;
      case String a when right instanceof String b ->
          Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8)) < 0;
      default -> throw incomparable(in.get(0), in.get(1));
    };
  }

  private static TemplateException incomparable(Object left, Object right) {
    return new TemplateException(
        "cannot compare " + Values.typeName(left) + " with " + Values.typeName(right));
  }

  private static int length(Object value) {
    return switch (value) {
      case String text -> text.getBytes(UTF_8).length;
      case List<?> list -> list.size();
      case Map<?, ?> map -> map.size();
      default -> throw new TemplateException(Values.typeName(value) + " has no length");
    };
  }

  private static Object index(Arguments in) {
    Object value = in.get(0);
    for (int i = 1; i < in.count(); i++) {
      value = Values.item(in.rendering().charged(value), in.get(i));
    }
    return value;
  }

  private static Object slice(Arguments in) {
    int length = length(in.get(0));
    int to = in.count() > 2 ? Values.within(in.integer(2), length) : length;
    int from = in.count() > 1 ? Values.within(in.integer(1), to) : 0;
    return in.get(0) instanceof List<?> list
        ? list.subList(from, to)
        : new String(in.string(0).getBytes(UTF_8), from, to - from, UTF_8);
  }

  /** Joins the arguments, with a space where neither neighbour is a string. */
  static String print(Arguments in, UnaryOperator<Object> prepare) {
    BoundedText out = new BoundedText();
    Object previous = "";
    for (int i = 0; i < in.count(); i++) {
      Object value = prepare.apply(in.get(i));
      out.add(previous instanceof String || value instanceof String ? "" : " ")
          .add(Values.text(value));
      previous = value;
    }
    return out.toString();
  }

  private static String println(Arguments in) {
    BoundedText out = new BoundedText();
    for (int i = 0; i < in.count(); i++) {
      out.add(i > 0 ? " " : "").add(Values.text(in.get(i)));
    }
    return out.add('\n').toString();
  }
}

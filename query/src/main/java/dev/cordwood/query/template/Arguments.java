package dev.cordwood.query.template;

import java.time.ZonedDateTime;

/** The arguments of one call. Asking for one of the wrong type fails the template. */
public final class Arguments {
  private final Object[] values;
  private final Rendering rendering;

  Arguments(Object[] values, Rendering rendering) {
    this.values = values;
    this.rendering = rendering;
  }

  public int count() {
    return values.length;
  }

  /** Fails unless the number of arguments is within these bounds. */
  public Arguments expect(int fewest, int most) {
    if (count() < fewest || count() > most) {
      String wanted =
          fewest == most ? "" + most : count() < fewest ? "at least " + fewest : "at most " + most;
      throw new TemplateException("wrong number of arguments: want " + wanted + ", got " + count());
    }
    return this;
  }

  public Object get(int index) {
    return expect(index + 1, Integer.MAX_VALUE).values[index];
  }

  public String string(int index) {
    return typed(index, String.class, "a string");
  }

  public long integer(int index) {
    return get(index) instanceof Double number && number == Math.rint(number)
        ? number.longValue()
        : typed(index, Long.class, "an integer");
  }

  public double number(int index) {
    return typed(index, Number.class, "a number").doubleValue();
  }

  ZonedDateTime time(int index) {
    return typed(index, ZonedDateTime.class, "a time");
  }

  <T> T typed(int index, Class<T> type, String description) {
    Object value = get(index);
    if (!type.isInstance(value)) {
      throw new TemplateException(
          "argument "
              + (index + 1)
              + " must be "
              + description
              + ", not "
              + Values.typeName(value));
    }
    return type.cast(value);
  }

  Rendering rendering() {
    return rendering;
  }
}

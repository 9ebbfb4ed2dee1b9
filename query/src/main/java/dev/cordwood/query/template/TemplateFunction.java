package dev.cordwood.query.template;

/** A function that templates call. Its result depends only on its arguments. */
@FunctionalInterface
public interface TemplateFunction {
  /** Returns a string, number, boolean, list or map, or throws {@link TemplateException}. */
  Object call(Arguments arguments);
}

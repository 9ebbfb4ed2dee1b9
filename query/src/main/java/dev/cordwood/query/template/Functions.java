package dev.cordwood.query.template;

import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An immutable table of the functions that a template may call. */
public final class Functions {
  static final String LINE = "__line__";
  static final String TIMESTAMP = "__timestamp__";
  static final String NOW = "now";

  /** Go's built-in functions, and Loki's. */
  public static final Functions LOGQL = logql();

  private final Map<String, TemplateFunction> byName;

  private Functions(Map<String, TemplateFunction> byName) {
    this.byName = Map.copyOf(byName);
  }

  private static Functions logql() {
    Builder table = new Builder();
    table.add(LINE, 0, in -> in.rendering().row().line());
    table.add(TIMESTAMP, 0, in -> Times.ofNanos(in.rendering().row().timestamp()));
    table.add(NOW, 0, _ -> ZonedDateTime.now(ZoneOffset.UTC));
    BuiltIns.addTo(table);
    StringFunctions.addTo(table);
    EncodingFunctions.addTo(table);
    MathFunctions.addTo(table);
    RegexFunctions.addTo(table);
    Times.addTo(table);
    return new Functions(table.byName);
  }

  /** A table with one more function, which replaces any of that name. */
  public Functions with(String name, TemplateFunction function) {
    Map<String, TemplateFunction> extended = new HashMap<>(byName);
    extended.put(name, function);
    return new Functions(extended);
  }

  @Nullable TemplateFunction find(String name) {
    return byName.get(name);
  }

  static final class Builder {
    private final Map<String, TemplateFunction> byName = new HashMap<>();

    void add(String name, int count, TemplateFunction function) {
      add(name, count, count, function);
    }

    void addVariadic(String name, int fewest, TemplateFunction function) {
      add(name, fewest, Integer.MAX_VALUE, function);
    }

    void add(String name, int fewest, int most, TemplateFunction function) {
      byName.put(name, in -> function.call(in.expect(fewest, most)));
    }
  }
}

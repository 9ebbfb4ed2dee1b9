package dev.cordwood.query.tree;

import dev.cordwood.storage.block.Fields;
import java.util.Arrays;
import java.util.List;

/** One field, or with {@code prefix} every field whose name starts with {@code name}. */
public record FieldPattern(String name, boolean prefix) {
  public static final FieldPattern ALL = startingWith("");
  public static final FieldPattern MESSAGE = of(Fields.MESSAGE);

  public FieldPattern {
    if (name.isEmpty() && !prefix) {
      name = Fields.MESSAGE;
    }
  }

  public static FieldPattern of(String name) {
    return new FieldPattern(name, false);
  }

  public static FieldPattern startingWith(String prefix) {
    return new FieldPattern(prefix, true);
  }

  public static List<FieldPattern> listOf(String... names) {
    return Arrays.stream(names).map(FieldPattern::of).toList();
  }

  public static boolean anyMatches(List<FieldPattern> patterns, String field) {
    for (FieldPattern pattern : patterns) {
      if (pattern.matches(field)) {
        return true;
      }
    }
    return false;
  }

  public boolean matches(String field) {
    return prefix ? field.startsWith(name) : field.equals(name);
  }
}

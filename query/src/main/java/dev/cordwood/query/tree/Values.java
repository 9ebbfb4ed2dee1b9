package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.List;

/** The arguments of {@code in}, {@code contains_any} and {@code contains_all}. */
public sealed interface Values {
  record Listed(List<Text> texts) implements Values {
    public Listed {
      texts = List.copyOf(texts);
    }
  }

  /**
   * The values of one field in the rows of a query, which ends with fields or uniq of that field.
   */
  record Subquery(Query query, String field) implements Values {}

  static Values of(String... texts) {
    return new Listed(Text.listOf(texts));
  }
}

package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parsed pattern of {@code extract} or {@code format}: text and placeholders in turn. */
public record TextPattern(List<Placeholder> placeholders, Text tail) {
  public TextPattern {
    placeholders = List.copyOf(placeholders);
  }

  /**
   * Some text, already unescaped, and the {@code <conversion:field>} after it.
   *
   * @param field null if the placeholder is anonymous
   */
  public record Placeholder(Text before, @Nullable String field, Conversion conversion) {}

  /** Each is spelt as its name in lower case. A conversion that is not known counts as none. */
  public enum Conversion {
    NONE,
    PLAIN,
    Q,
    UC,
    LC,
    URLENCODE,
    URLDECODE,
    HEXENCODE,
    HEXDECODE,
    HEXNUMENCODE,
    HEXNUMDECODE,
    BASE64ENCODE,
    BASE64DECODE,
    TIME,
    DURATION,
    DURATION_SECONDS,
    IPV4
  }

  /** The names in the placeholders, in order. */
  public List<String> fields() {
    List<String> names = new ArrayList<>();
    for (Placeholder placeholder : placeholders) {
      if (placeholder.field() != null) {
        names.add(placeholder.field());
      }
    }
    return names;
  }
}

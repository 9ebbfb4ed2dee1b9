package dev.cordwood.query.stage;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.bytes.Slice;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a parser finds keys and values in a line. It serves one thread. */
interface LineSyntax {
  /** Parts the keys on the way to a value in nested objects. A label has an underscore there. */
  byte NESTING = 0;

  /** Takes what is valid only during the call. Of two values for one key, the first counts. */
  interface Visitor {
    void label(byte[] key, int keyFrom, int keyTo, byte[] value, int from, int to);

    /** The text that replaces the line. */
    default void line(byte[] value, int from, int to) {}
  }

  /** An {@code __error__} and its details. */
  record Fault(String kind, String details) {}

  /**
   * Reports a value that needs no decoding as a range of the line's own array.
   *
   * @return what was wrong with the line, after whatever was found before that
   */
  @Nullable Fault parse(Slice line, Visitor visitor);

  /** All the labels that it can find, or null if the lines name them. */
  default @Nullable List<String> labels() {
    return null;
  }

  /** Whether the query picks the keys, whose values then replace those of earlier stages. */
  default boolean picks() {
    return false;
  }

  /**
   * As {@link FieldFinder#worksOnTemplate}.
   *
   * @param digitsInKeys whether a key that has a digit may be wanted
   */
  default boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    return false;
  }

  static Supplier<LineSyntax> compile(Stage.Parser parser) {
    return switch (parser) {
      case Stage.Json(List<Stage.Pick> picks) ->
          picks.isEmpty() ? JsonMembers::new : () -> new JsonPicks(picks);
      case Stage.Unpack _ -> PackedEntry::new;
      case Stage.Logfmt logfmt -> () -> new LogfmtPairs(logfmt);
      case Stage.Pattern(String pattern) -> {
        LinePattern compiled = LinePattern.parse(pattern);
        yield () -> compiled;
      }
      case Stage.Regexp(String pattern) -> {
        Regex regex = Regex.compile(LineFilters.withinLines(pattern));
        yield () -> new NamedGroups(regex);
      }
    };
  }
}

package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.NumberColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe predicate on one value. Only {@link #matches} defines it. The other methods offer
 * short cuts, and their defaults are always right.
 */
interface ValueTest {
  /** How much work one value takes. */
  enum Effort {
    /** A look at its ends, length or hash. */
    GLANCE,
    /** A search through it, which a search through a whole column for clues can spare. */
    SEARCH,
    /** Work on each of its characters. */
    PARSE
  }

  boolean matches(byte[] bytes, int from, int to);

  default boolean matches(Slice value) {
    return matches(value.bytes(), value.from(), value.to());
  }

  default boolean matchesEmpty() {
    return matches(new byte[0], 0, 0);
  }

  Effort effort();

  /** What every matching value contains. */
  default List<Clue> clues() {
    return List.of();
  }

  /** The verdict on all values that are not empty. */
  default Verdict judgePresent() {
    return Verdict.SOME;
  }

  /** The verdict on all values with a template, which has at least one placeholder. */
  default Verdict judgeTemplate(byte[] bytes, int from, int to) {
    return Verdict.SOME;
  }

  /** Where the matching values of such a {@link NumberColumn} lie, or null if that is unknown. */
  default @Nullable NumberSpan span(NumberColumn.Kind kind, int scale) {
    return null;
  }
}

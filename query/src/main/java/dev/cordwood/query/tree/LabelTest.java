package dev.cordwood.query.tree;

import java.util.List;
import java.util.stream.Stream;

/** The condition of a LogQL label filter. */
public sealed interface LabelTest {
  /** All the operands hold or, with {@code any}, one does. */
  record Logic(boolean any, List<LabelTest> operands) implements LabelTest {
    public Logic {
      operands = List.copyOf(operands);
    }
  }

  record Match(Filter.LabelMatcher matcher) implements LabelTest {}

  /**
   * The bound is as written, such as {@code 1.5s}. A value that is no such quantity is an error.
   */
  record Compare(String label, Comparison comparison, Unit unit, String bound)
      implements LabelTest {}

  /** {@code label = ip("addresses")} */
  record Address(String label, boolean negated, String addresses) implements LabelTest {}

  /** What a label's text is read as. */
  enum Unit {
    NUMBER,
    DURATION,
    BYTES
  }

  /** The tests under all the and and or of this one. */
  default Stream<LabelTest> leaves() {
    return this instanceof Logic logic
        ? logic.operands().stream().flatMap(LabelTest::leaves)
        : Stream.of(this);
  }
}

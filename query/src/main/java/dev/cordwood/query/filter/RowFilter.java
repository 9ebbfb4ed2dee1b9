package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.Block;

/**
 * A compiled filter, safe to share between threads. For rows straight from storage, call {@link
 * #within} and then {@link #keep} on the result; for any other rows, only {@code keep}.
 */
public interface RowFilter {
  /**
   * Compiles a filter whose subqueries have been replaced by their values.
   *
   * @throws dev.cordwood.query.regex.RegexException if it has an invalid regular expression
   */
  static RowFilter compile(Filter filter) {
    return FilterCompiler.compile(filter);
  }

  /** Whether it is already known that no row matches, or every row. */
  default Verdict verdict() {
    return Verdict.SOME;
  }

  /**
   * What is left to check on a block's rows once its metadata has been used, cheapest first. This
   * decodes no column. The result's {@link #verdict} tells whether anything is left at all.
   */
  RowFilter within(Block block);

  /**
   * Of the first {@code count} ascending {@code rows}, moves those that match to the front, in
   * order, and returns their number. No column is read once no row remains.
   */
  int keep(Columns columns, int[] rows, int count);

  /** A rough measure of the work, to order the operands of AND and OR by. */
  long cost();
}

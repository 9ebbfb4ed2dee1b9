package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumn;
import java.util.List;

/** Computes a column as a pure function of others, no more often than {@link Distinct} requires. */
public final class Compute {
  private static final int SAMPLE_ROWS = 128;
  private static final int MOST_EXPECTED_BYTES = 2 << 20;

  private Compute() {}

  /** Appends the result for a row. */
  @FunctionalInterface
  public interface OfRow {
    void append(int row, ByteBuilder out);
  }

  /** Appends the result for a value. */
  @FunctionalInterface
  interface OfValue {
    void append(Slice value, ByteBuilder out);
  }

  static Column text(Batch batch, List<Column> inputs, Allowance allowance, OfRow function) {
    Distinct distinct = Distinct.of(batch, inputs);
    return distinct.spread(text(distinct, allowance, function));
  }

  static Column text(Batch batch, Column input, Allowance allowance, OfValue function) {
    Slice value = new Slice();
    return text(
        batch,
        List.of(input),
        allowance,
        (row, out) -> {
          input.read(row, value);
          function.append(value, out);
        });
  }

  /** The results by their places, not yet spread. */
  public static TextColumn text(Distinct distinct, Allowance allowance, OfRow function) {
    SparseText results = new SparseText(distinct.count());
    ByteBuilder out = results.value();
    for (int i = 0; i < distinct.count(); i++) {
      int start = out.length();
      function.append(distinct.rows()[i], out);
      results.endValue(distinct.places()[i]);
      allowance.checkValue(out, start);
      allowance.growing(out.length());
      if (i + 1 == SAMPLE_ROWS) {
        // One array of about the right size saves copying the results at each doubling.
        long expected =
            Math.min((long) out.length() * distinct.count() / SAMPLE_ROWS, MOST_EXPECTED_BYTES);
        allowance.growing(expected);
        out.reserve((int) (expected + expected / 8));
      }
    }
    return allowance.keep(results.build(distinct.size()));
  }
}

package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonArrayReader;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import net.jpountz.xxhash.XXHash64;
import net.jpountz.xxhash.XXHashFactory;

/** {@code len}, {@code hash} and {@code json_array_len}. */
final class Measure {
  /**
   * A hash keeps only the bits that a double holds, so that {@code math} can work on it exactly.
   */
  private static final long HASH_BITS = (1L << 53) - 1;

  private Measure() {}

  static Rewrite of(Pipe.Measure pipe, Allowance allowance) {
    ToLongFunction<Slice> function = function(pipe.metric());
    return Rewrite.of(
        pipe.as(),
        batch -> {
          Column input = batch.column(pipe.field());
          Slice value = new Slice();
          IntToLongFunction ofRow =
              (pipe.metric() == Pipe.Metric.LEN && input instanceof TemplateColumn templated)
                  ? templated::length
                  : row -> {
                    input.read(row, value);
                    return function.applyAsLong(value);
                  };
          return column(Distinct.of(batch, input), ofRow, allowance);
        });
  }

  private static Column column(Distinct distinct, IntToLongFunction ofRow, Allowance allowance) {
    long[] results = new long[distinct.size()];
    for (int i = 0; i < distinct.count(); i++) {
      results[distinct.places()[i]] = ofRow.applyAsLong(distinct.rows()[i]);
    }
    return distinct.spread(allowance.keep(NumberColumn.ofIntegers(results, results.length)));
  }

  private static ToLongFunction<Slice> function(Pipe.Metric metric) {
    return switch (metric) {
      case LEN -> Slice::length;
      case HASH -> {
        XXHash64 hash = XXHashFactory.safeInstance().hash64();
        yield value -> hash.hash(value.bytes(), value.from(), value.length(), 0) & HASH_BITS;
      }
      case JSON_ARRAY_LEN -> {
        JsonArrayReader array = new JsonArrayReader();
        yield value -> array.read(value.bytes(), value.from(), value.to()) ? array.size() : 0;
      }
    };
  }
}

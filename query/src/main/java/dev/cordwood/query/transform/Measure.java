package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonArrayReader;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.Slice;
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
        batch -> Compute.integers(batch, batch.column(pipe.field()), allowance, function));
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

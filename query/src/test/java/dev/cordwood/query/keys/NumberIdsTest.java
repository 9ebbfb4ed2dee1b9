package dev.cordwood.query.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class NumberIdsTest {
  /** Keys are dense, sparse, beyond 32 bits or negative, and move to the array as it grows. */
  @Property(seed = "1", tries = 60)
  void agreesWithAHashMap(@ForAll long seed) {
    Random random = new Random(seed);
    int[] widths = random.ints(1 + random.nextInt(3), 1, random.nextBoolean() ? 18 : 65).toArray();
    long[] edges = {0, -1, Integer.MAX_VALUE, 1L << 31, 0xffff_ffffL, 1L << 32, Long.MIN_VALUE};
    NumberIds ids = new NumberIds();
    Map<Long, Integer> expected = new HashMap<>();
    for (int step = 0; step < 5000; step++) {
      long key =
          random.nextInt(200) == 0
              ? edges[random.nextInt(edges.length)]
              : random.nextLong() >>> (Long.SIZE - widths[random.nextInt(widths.length)]);
      int next = expected.size();
      ids.prefetch(key);
      assertThat(ids.get(key)).isEqualTo(expected.getOrDefault(key, -1));
      assertThat(ids.putIfAbsent(key, next)).isEqualTo(expected.computeIfAbsent(key, _ -> next));
    }
    expected.forEach((key, id) -> assertThat(ids.get(key)).isEqualTo(id));
  }
}

package dev.cordwood.query.sort;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RanksTest {
  @Property(seed = "1", tries = 200)
  void computedNumbersRankAsTheirText(@ForAll long seed) {
    Random random = new Random(seed);
    double[] values = {
      Double.longBitsToDouble(random.nextLong()),
      random.nextDouble(),
      random.nextGaussian() * Math.pow(10, random.nextInt(-20, 20)),
      random.nextInt(3000),
      0x1p53 - 1,
      Double.MIN_VALUE,
      -0.0,
      Double.NaN,
      Double.POSITIVE_INFINITY
    };
    Column floats = new FloatColumn(values, values.length);
    Batch batch = Batch.of(Map.of("v", floats), values.length);

    long[] ranks = new Ranks().of(batch, floats, false);

    for (int row = 0; row < values.length; row++) {
      String text = floats.string(row);
      assertThat(ranks[row]).as(text).isEqualTo(new ValueOrder().key(Slice.of(text)));
    }
  }
}

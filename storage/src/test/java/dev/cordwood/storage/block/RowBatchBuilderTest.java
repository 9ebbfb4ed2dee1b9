package dev.cordwood.storage.block;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.Row;
import dev.cordwood.storage.bytes.Slice;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RowBatchBuilderTest {
  /** Values follow their stream, repeat at random, never repeat or are missing, batch by batch. */
  @Property(seed = "20260301", tries = 20)
  void aBuilderThatIsUsedAgainKeepsEveryValue(@ForAll long seed) {
    Random random = new Random(seed);
    RowBatchBuilder builder = new RowBatchBuilder(Tenant.DEFAULT);
    for (int round = 0; round < 6; round++) {
      Tenant tenant = new Tenant(round, 0);
      builder.setTenant(tenant);
      int[] habits = random.ints(1 + random.nextInt(6), 0, 4).toArray();
      String[][] values = new String[1 + random.nextInt(900)][habits.length];
      String[] streams = new String[values.length];
      for (int row = 0; row < values.length; row++) {
        streams[row] = "{s=\"" + random.nextInt(5) + "\"}";
        builder.setStream(Slice.of(streams[row]));
        for (int field = 0; field < habits.length; field++) {
          values[row][field] =
              switch (random.nextInt(30) == 0 ? random.nextInt(4) : habits[field]) {
                case 0 -> streams[row];
                case 1 -> "v" + random.nextInt(3);
                case 2 -> "id" + row;
                default -> "";
              };
          builder.set(builder.field("f" + field), Slice.of(values[row][field]));
        }
        builder.endRow(row);
      }
      // A row that was never completed must leave no trace in the next batch.
      builder.set(builder.field("f0"), Slice.of("unfinished"));

      RowBatch batch = builder.build();

      assertThat(batch.tenant()).isEqualTo(tenant);
      assertThat(batch.fields().size()).isLessThanOrEqualTo(habits.length);
      for (int row = 0; row < values.length; row++) {
        assertThat(Row.value(batch.streams(), row)).isEqualTo(streams[row]);
        for (int field = 0; field < habits.length; field++) {
          assertThat(Row.value(batch.column("f" + field), row)).isEqualTo(values[row][field]);
        }
      }
    }
  }
}

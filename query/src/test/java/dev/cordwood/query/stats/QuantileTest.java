package dev.cordwood.query.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QuantileTest {
  private static final int VALUES = 200_000;

  private static String quantile(double phi, List<String> values, int lanes) {
    Quantile merged = new Quantile(phi, FieldPattern.listOf("v"));
    merged.grow(1);
    for (int lane = 0; lane < lanes; lane++) {
      Quantile part = new Quantile(phi, FieldPattern.listOf("v"));
      part.grow(1);
      Cursor batches =
          Cursor.building(
              values
                  .subList(lane * values.size() / lanes, (lane + 1) * values.size() / lanes)
                  .iterator(),
              (value, row) -> row.set("v", value));
      for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
        part.add(batch, new int[batch.count()]);
      }
      assertThat(part.retainedBytes()).isLessThan(1 << 20);
      ByteBuilder state = new ByteBuilder();
      part.writeState(0, state);
      merged.mergeState(0, new ByteReader(state.toArray()));
    }
    return merged.results(0, 1).string(0);
  }

  @Test
  void isExactForAnyNumberOfRowsWithFewDistinctDecimals() {
    List<String> values =
        IntStream.range(0, VALUES).mapToObj(i -> (i % 10_000 - 5000) + ".50").toList();
    assertThat(quantile(0.25, values, 3)).isEqualTo("-2500.50");
    assertThat(quantile(0.9999, values, 3)).isEqualTo("4999.50");
  }

  @Test
  void staysWithinItsRelativeErrorWhateverTheOrder() {
    Random random = new Random(1);
    List<String> values = new ArrayList<>();
    for (int i = 0; i < VALUES; i++) {
      values.add(String.format(Locale.ROOT, "%.4f", Math.pow(2, 20 * random.nextDouble())));
    }
    List<String> sorted =
        values.stream().sorted(Comparator.comparingDouble(Double::parseDouble)).toList();
    for (double phi : new double[] {0.01, 0.5, 0.9999}) {
      String result = quantile(phi, values, 1);
      assertThat(values).contains(result);
      assertThat(quantile(phi, sorted, 4)).isEqualTo(result);
      // Twenty powers of two.
      assertThat(Double.parseDouble(result))
          .isCloseTo(
              Double.parseDouble(sorted.get((int) (phi * VALUES))),
              withinPercentage(100.0 * 20 / 6000));
    }
  }

  @Test
  void countsNumberColumnsAsTheirText() {
    Random random = new Random(2);
    List<String> texts = new ArrayList<>();
    List<Batch> batches = new ArrayList<>();
    for (int batch = 0; batch < 30; batch++) {
      long[] units = new long[2000];
      byte[] formats = new byte[units.length];
      int scale = batch % 7 == 6 ? 3 : 2;
      for (int row = 0; row < units.length; row++) {
        int dropped = random.nextInt(10) == 0 ? 1 : 0;
        units[row] = (random.nextInt(20_000) - 100) * Digits.powerOfTen(dropped);
        formats[row] = random.nextInt(50) == 0 ? NumberColumn.ABSENT : (byte) (scale - dropped);
      }
      Column column =
          new NumberColumn(NumberColumn.Kind.DECIMAL, units, scale, formats, 0, units.length);
      IntStream.range(0, units.length).forEach(row -> texts.add(column.string(row)));
      batches.add(Batch.of(Map.of("v", column), units.length));
    }
    for (double phi : new double[] {0.03, 0.5, 0.99}) {
      Quantile typed = new Quantile(phi, FieldPattern.listOf("v"));
      typed.grow(1);
      Quantile other = new Quantile(phi, FieldPattern.listOf("v"));
      other.grow(1);
      batches.forEach(
          batch -> (random.nextBoolean() ? typed : other).add(batch, new int[batch.count()]));
      typed.absorb(other, new int[1]);
      assertThat(typed.results(0, 1).string(0)).isEqualTo(quantile(phi, texts, 1));
    }
  }

  @Test
  void samplesOtherValuesUniformly() {
    List<String> values = IntStream.range(0, VALUES).mapToObj(i -> "v" + i).toList();
    // Eight standard deviations of a sample of 10,000.
    assertThat(Integer.parseInt(quantile(0.5, values, 3).substring(1)))
        .isCloseTo(VALUES / 2, within(VALUES / 25));
  }
}

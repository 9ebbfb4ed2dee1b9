package dev.cordwood.query.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * {@code histogram}: the buckets of VictoriaMetrics, 18 for each power of ten from 1e-9 to 1e18,
 * and one beyond each end. A bucket includes its upper bound. Negative numbers do not count.
 */
final class Histogram extends PerGroup<Histogram.Buckets> {
  private static final int LEAST_POWER = -9;
  private static final int PER_POWER = 18;
  private static final int INNER = 27 * PER_POWER;

  private static final List<String> LABELS =
      IntStream.rangeClosed(0, INNER + 1)
          .mapToObj(bucket -> bound(bucket - 1) + "..." + bound(bucket))
          .toList();

  private static final Comparator<Integer> BY_LABEL =
      Comparator.comparing(
          bucket -> LABELS.get(bucket).getBytes(UTF_8),
          (a, b) -> ValueOrder.compareNaturally(a, 0, a.length, b, 0, b.length));

  private final List<FieldPattern> fields;
  private final Numbers numbers = new Numbers();

  Histogram(List<FieldPattern> fields) {
    this.fields = fields;
  }

  private static String bound(int index) {
    if (index < 0 || index > INNER) {
      return index < 0 ? "0" : "+Inf";
    }
    return String.format(
        Locale.ROOT, "%.3e", Math.pow(10, LEAST_POWER + index / (double) PER_POWER));
  }

  /** The hits of the buckets from the lowest in use to the highest. */
  final class Buckets implements State {
    private long[] hits = new long[0];
    private int first;

    void add(int bucket, long count) {
      if (bucket < first || bucket >= first + hits.length) {
        int from = hits.length == 0 ? bucket : Math.min(first, bucket);
        long[] wider = new long[Math.max(first + hits.length, bucket + 1) - from];
        System.arraycopy(hits, 0, wider, Math.max(0, first - from), hits.length);
        charge(8L * (wider.length - hits.length));
        hits = wider;
        first = from;
      }
      hits[bucket - first] += count;
    }

    @Override
    public void write(ByteBuilder out) {
      out.appendVarLong(first);
      Arrays.stream(hits).forEach(out::appendVarLong);
    }

    @Override
    public void merge(ByteReader in) {
      for (int bucket = in.readVarInt(); in.remaining() > 0; bucket++) {
        add(bucket, in.readVarLong());
      }
    }

    @Override
    public void appendResult(ByteBuilder out) {
      out.append(
          IntStream.range(first, first + hits.length)
              .filter(bucket -> hits[bucket - first] > 0)
              .boxed()
              .sorted(BY_LABEL)
              .map(
                  each ->
                      "{\"vmrange\":\""
                          + LABELS.get(each)
                          + "\",\"hits\":"
                          + hits[each - first]
                          + "}")
              .collect(Collectors.joining(",", "[", "]")));
    }
  }

  @Override
  Buckets newState() {
    return new Buckets();
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (Column column : batch.columns(fields)) {
      double[] values = numbers.of(batch, column);
      for (int i = 0; i < batch.count(); i++) {
        if (values[i] >= 0) {
          double place = (Math.log10(values[i]) - LEAST_POWER) * PER_POWER;
          int bucket =
              place < 0 ? 0 : place >= INNER ? INNER + 1 : Math.max(1, (int) Math.ceil(place));
          state(groups[i]).add(bucket, 1);
        }
      }
    }
  }
}

package dev.cordwood.server.rules.send;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.rules.state.QueueRecord;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Prometheus's remote write 1.0. Protobuf's own writer would make Java warn about Unsafe.
 *
 * <pre>
 * WriteRequest  1: TimeSeries, repeated
 * TimeSeries    1: Label, repeated in the order of their names; 2: Sample
 * Label         1: name; 2: value
 * Sample        1: a double; 2: milliseconds
 * </pre>
 */
final class WriteRequests {
  /** The NaN that tells Prometheus that a series has ended. */
  private static final long STALE_BITS = 0x7ff0000000000002L;

  private static final int RECORD_BYTES = 512 << 10;
  private static final int FIRST_SIZED = 1 << 3 | 2;
  private static final int SECOND_SIZED = 2 << 3 | 2;
  private static final int FIRST_FIXED = 1 << 3 | 1;
  private static final int SECOND_VARINT = 2 << 3;

  private final long millis;
  private final int samplesPerRecord;
  private final List<QueueRecord> records = new ArrayList<>();
  private final ByteBuilder request = new ByteBuilder();
  private final ByteBuilder series = new ByteBuilder();
  private final ByteBuilder member = new ByteBuilder();
  private int samples;

  private WriteRequests(long millis, int samplesPerRecord) {
    this.millis = millis;
    this.samplesPerRecord = samplesPerRecord;
  }

  static List<QueueRecord> of(
      long time, List<Sample> samples, List<Labels> ended, int samplesPerRecord) {
    WriteRequests requests =
        new WriteRequests(Math.floorDiv(time, Durations.MILLISECOND), samplesPerRecord);
    samples.forEach(
        sample -> requests.add(sample.labels(), Double.doubleToLongBits(sample.value())));
    ended.forEach(labels -> requests.add(labels, STALE_BITS));
    requests.cut();
    return requests.records;
  }

  private void add(Labels labels, long valueBits) {
    for (Map.Entry<String, String> label : labels.asMap().entrySet()) {
      member.append(FIRST_SIZED);
      member.appendSized(label.getKey());
      member.append(SECOND_SIZED);
      member.appendSized(label.getValue());
      move(member, FIRST_SIZED, series);
    }
    member.append(FIRST_FIXED);
    member.appendLong(valueBits);
    member.append(SECOND_VARINT);
    member.appendVarLong(millis);
    move(member, SECOND_SIZED, series);
    move(series, FIRST_SIZED, request);
    if (++samples == samplesPerRecord || request.length() >= RECORD_BYTES) {
      cut();
    }
  }

  private void cut() {
    if (samples > 0) {
      records.add(new QueueRecord(samples, request.toArray()));
      request.clear();
      samples = 0;
    }
  }

  private static void move(ByteBuilder message, int tag, ByteBuilder outer) {
    outer.append(tag);
    outer.appendSized(message.array(), 0, message.length());
    message.clear();
  }
}

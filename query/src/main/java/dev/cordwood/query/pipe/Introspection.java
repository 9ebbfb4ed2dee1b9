package dev.cordwood.query.pipe;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchBuilder;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.filter.ValueTypes;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.ScanCounters.Counter;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** The pipes that describe the storage and the work of a query instead of its rows. */
public final class Introspection {
  private Introspection() {}

  /** {@code block_stats}. A block that spans streams, as most do, shows no {@code _stream}. */
  public static Step blockStats() {
    return Step.mapping(
        () ->
            batch -> {
              BatchBuilder out = new BatchBuilder();
              String stream = soleStream(batch);
              for (String field : batch.fieldNames()) {
                Block block = batch.storedIn(field);
                ColumnSummary stored = block == null ? null : block.summary(field);
                out.set("field", field)
                    .set("type", stored == null ? "inmemory" : ValueTypes.of(stored))
                    .set("values_bytes", stored == null ? 0 : stored.valueBytes())
                    .set("bloom_bytes", stored == null ? 0 : stored.filterBytes())
                    .set("dict_items", stored == null ? 0 : stored.dictionaryEntries())
                    // A dictionary is compressed with its codes, so values_bytes includes it.
                    .set("dict_bytes", 0)
                    .set("rows", block == null ? batch.count() : block.rows())
                    .set(Fields.STREAM, stream)
                    .set("part_path", block == null ? "inmemory" : block.location())
                    .endRow();
              }
              return out.build();
            });
  }

  private static String soleStream(Batch batch) {
    Column streams = batch.column(Fields.STREAM);
    Slice first = new Slice();
    Slice other = new Slice();
    streams.read(0, first);
    for (int row = 1; row < batch.size(); row++) {
      streams.read(row, other);
      if (!other.contentEquals(first)) {
        return "";
      }
    }
    return first.toString();
  }

  public static Flow blocksCount(Flow input, String as, Phase phase, Execution execution) {
    LongAdder blocks = new LongAdder();
    Collector count =
        batch -> blocks.add(phase == Phase.FINAL ? Long.parseLong(batch.column(as).string(0)) : 1);
    return afterAll(input, count, execution, row -> row.set(as, blocks.sum()));
  }

  /** {@code query_stats}. It reads the rows' fields, as their reader would have. */
  public static Flow queryStats(Flow input, ScanCounters counters, Execution execution) {
    return afterAll(
        input,
        batch -> batch.fieldNames().forEach(batch::column),
        execution,
        row -> {
          long filterBytes = counters.get(Counter.TOKEN_FILTER_BYTES);
          long valueBytes = counters.get(Counter.VALUE_BYTES_READ);
          long timeBytes = counters.get(Counter.TIME_BYTES_READ);
          // Headers are read once for a part and kept, so no query pays for them.
          row.set("BytesReadColumnsHeaders", 0)
              .set("BytesReadColumnsHeaderIndexes", 0)
              .set("BytesReadBloomFilters", filterBytes)
              .set("BytesReadValues", valueBytes)
              .set("BytesReadTimestamps", timeBytes)
              .set("BytesReadBlockHeaders", 0)
              .set("BytesReadTotal", filterBytes + valueBytes + timeBytes)
              .set("BlocksProcessed", counters.get(Counter.BLOCKS_SCANNED))
              .set("RowsProcessed", counters.get(Counter.ROWS_SCANNED))
              .set("RowsFound", counters.get(Counter.ROWS_FOUND))
              .set("ValuesRead", counters.get(Counter.VALUES_READ))
              .set("TimestampsRead", counters.get(Counter.TIMES_READ))
              .set("BytesProcessedUncompressedValues", counters.get(Counter.VALUE_BYTES_DECODED))
              .set("QueryDurationNsecs", execution.control().elapsedNanos());
        });
  }

  private static Flow afterAll(
      Flow input, Collector onBatch, Execution execution, Consumer<BatchBuilder> describe) {
    return Flow.ordered(
        () -> {
          execution.collect(input, () -> onBatch);
          BatchBuilder row = new BatchBuilder();
          describe.accept(row);
          row.endRow();
          return Cursor.of(List.of(row.build()).iterator());
        });
  }
}

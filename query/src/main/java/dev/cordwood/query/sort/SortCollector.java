package dev.cordwood.query.sort;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.JsonRows;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Turns one lane's rows into entries. Rows with equal keys keep their order of arrival, or its
 * reverse if time descends; in a sort by time they first go by stream, so that pages of one answer
 * fit together however its rows were merged meanwhile.
 */
final class SortCollector implements Collector {
  private final Ordering ordering;
  private final List<FieldPattern> needed;
  private final @Nullable Cutoff cutoff;
  private final RowCodec codec;
  private final boolean defers;
  private final boolean byTime;
  private final boolean newestFirst;
  private final AtomicLong arrivals;
  private final Runs runs;

  private final Ranks ranks = new Ranks();
  private final SortKeys keys = new SortKeys();
  private final ByteBuilder entry = new ByteBuilder();
  private final ByteBuilder text = new ByteBuilder();
  private final Slice slice = new Slice();
  private final CRC32C streamHash = new CRC32C();

  SortCollector(
      Ordering ordering,
      List<FieldPattern> needed,
      @Nullable Cutoff cutoff,
      RowCodec codec,
      AtomicLong arrivals,
      Execution execution) {
    this.ordering = ordering;
    this.needed = needed;
    this.cutoff = cutoff;
    this.codec = codec;
    this.defers = Sorted.isOnePage(ordering);
    this.newestFirst = ordering.isNewestFirst();
    this.byTime = newestFirst || ordering.keys().contains(new SortKey(Fields.TIME, false));
    this.arrivals = arrivals;
    this.runs = new Runs(ordering.kept(), execution);
  }

  Runs runs() {
    return runs;
  }

  @Override
  public boolean catchUp() {
    return runs.spillSome();
  }

  @Override
  public void accept(Batch all) {
    Batch batch = cutoff == null ? all : cutoff.narrow(all, ranks);
    if (batch.count() == 0) {
      return;
    }
    Block origin = batch.origin();
    long position = origin != null ? origin.position() : arrivals.getAndAdd(batch.size());
    Column streams = origin != null && byTime ? origin.column(Fields.STREAM) : null;
    List<Column> partition = ordering.partitionBy().stream().map(batch::column).toList();
    List<Column> values = ordering.keys().stream().map(key -> batch.column(key.field())).toList();
    List<Column> ties = ordering.thenByBytes().stream().map(batch::column).toList();
    JsonRows whole = values.isEmpty() ? new JsonRows(batch, batch.fieldNames()) : null;
    RowCodec.Writer writer = null;
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      Entry.begin(entry);
      for (Column column : partition) {
        keys.append(column, row, false, entry);
      }
      Entry.endPartition(entry);
      for (int key = 0; key < values.size(); key++) {
        keys.append(values.get(key), row, ordering.keys().get(key).descending(), entry);
      }
      for (Column column : ties) {
        keys.appendBytes(column, row, entry);
      }
      if (whole != null) {
        appendWholeRow(whole, row);
      }
      appendArrival(streams, row, position);
      Entry.endKey(entry);
      if (runs.wants(entry.array())) {
        writer = writer != null ? writer : writerOf(batch);
        writer.append(row, entry);
        runs.add(entry.toArray());
      }
    }
  }

  private void appendWholeRow(JsonRows rows, int row) {
    int start = entry.length();
    text.clear();
    rows.append(row, text);
    ValueOrder.appendNatural(text.array(), 0, text.length(), entry);
    if (ordering.descending()) {
      SortKeys.invert(entry, start);
    }
  }

  private void appendArrival(@Nullable Column streams, int row, long position) {
    int start = entry.length();
    streamHash.reset();
    if (streams != null) {
      streams.read(row, slice);
      streamHash.update(slice.bytes(), slice.from(), slice.length());
    }
    entry.appendInt((int) streamHash.getValue());
    entry.appendLong(Long.reverseBytes(position + row));
    if (newestFirst) {
      SortKeys.invert(entry, start);
    }
  }

  private RowCodec.Writer writerOf(Batch batch) {
    Batch narrow = batch.without(name -> !FieldPattern.anyMatches(needed, name));
    Batch unloaded = defers ? narrow.unloaded() : null;
    return unloaded != null ? codec.deferring(unloaded) : codec.writer(narrow);
  }
}

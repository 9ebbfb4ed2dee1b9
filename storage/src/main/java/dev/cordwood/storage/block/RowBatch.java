package dev.cordwood.storage.block;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.token.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one tenant in their order of arrival: the unit of writing. The same immutable object is
 * logged, held in the memtable and scanned by queries.
 *
 * @param streams each row's stream, as {@link StreamLabels} spells it
 * @param fields all other fields, each over text entries of which the first is the empty one
 * @param rawBytes the size of all values before encoding
 */
public record RowBatch(
    Tenant tenant,
    long[] times,
    TimeRange timeRange,
    DictionaryColumn streams,
    Map<String, DictionaryColumn> fields,
    long rawBytes,
    long position)
    implements Block {

  /** The same rows at a place in a snapshot. */
  public RowBatch at(long newPosition) {
    return new RowBatch(tenant, times, timeRange, streams, fields, rawBytes, newPosition);
  }

  public long retainedBytes() {
    long bytes = 256 + 8L * times.length + streams.retainedBytes();
    for (Map.Entry<String, DictionaryColumn> field : fields.entrySet()) {
      bytes += 96 + field.getKey().length() + field.getValue().retainedBytes();
    }
    return bytes;
  }

  @Override
  public int rows() {
    return times.length;
  }

  @Override
  public boolean isSorted() {
    return false;
  }

  @Override
  public List<String> fieldNames() {
    List<String> names = new ArrayList<>(List.of(Fields.TIME, Fields.STREAM_ID, Fields.STREAM));
    fields.keySet().stream().sorted(Fields.ORDER).forEach(names::add);
    return names;
  }

  @Override
  public Column column(String field) {
    return switch (field) {
      case Fields.TIME -> NumberColumn.ofTimes(times, rows());
      case Fields.STREAM -> streams;
      case Fields.STREAM_ID -> StreamIds.of(tenant, streams);
      default -> {
        Column column = fields.get(field);
        yield column == null ? ConstantColumn.empty(rows()) : column;
      }
    };
  }

  @Override
  public @Nullable ColumnSummary summary(String field) {
    if (field.equals(Fields.TIME)) {
      var bounds =
          new ColumnSummary.Bounds(NumberColumn.Kind.TIME, 0, timeRange.min(), timeRange.max());
      return new ColumnSummary(ColumnSummary.Encoding.TIME, rows(), bounds, 0, 0, 0);
    }
    boolean stream = Fields.isReserved(field);
    DictionaryColumn column = stream ? streams : fields.get(field);
    if (column == null) {
      return null;
    }
    int present = 0;
    for (int row = 0; row < rows(); row++) {
      present += stream || column.codes()[row] != 0 ? 1 : 0;
    }
    return new ColumnSummary(
        ColumnSummary.Encoding.DICTIONARY, present, null, column.entries().size(), 0, 0);
  }

  @Override
  public boolean mayContain(String field, Tokens tokens) {
    return tokens.isEmpty() || Fields.isReserved(field) || fields.containsKey(field);
  }

  @Override
  public String location() {
    return "memory";
  }
}

package dev.cordwood.server.loki;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** A log line with its labels by their kind. */
public record Entry(
    long time,
    String line,
    SortedMap<String, String> stream,
    SortedMap<String, String> metadata,
    SortedMap<String, String> parsed) {
  /** The rows of a batch that a log query has given. */
  static List<Entry> of(Batch batch) {
    record Label(String name, Column values, Column marks) {}
    List<Label> labels = new ArrayList<>();
    for (String column : batch.fieldNames()) {
      String name = LabelColumns.labelOf(column);
      if (name != null) {
        labels.add(new Label(name, batch.column(column), batch.column(LabelColumns.parsed(name))));
      }
    }
    Map<String, Set<String>> namesByStream = new HashMap<>();
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      Set<String> inStream =
          namesByStream.computeIfAbsent(
              batch.column(Fields.STREAM).string(row),
              stream -> LabelNames.ofStream(Slice.of(stream), _ -> true).keySet());
      Entry entry =
          new Entry(
              RowTimes.of(batch, row),
              batch.column(Fields.MESSAGE).string(row),
              new TreeMap<>(),
              new TreeMap<>(),
              new TreeMap<>());
      for (Label label : labels) {
        if (!label.marks.isEmpty(row)) {
          entry.parsed.put(label.name, label.values.string(row));
        } else if (!label.values.isEmpty(row)) {
          (inStream.contains(label.name) ? entry.stream : entry.metadata)
              .put(label.name, label.values.string(row));
        }
      }
      entries.add(entry);
    }
    return entries;
  }

  public SortedMap<String, String> allLabels() {
    SortedMap<String, String> all = new TreeMap<>(stream);
    all.putAll(metadata);
    all.putAll(parsed);
    return all;
  }

  long retainedBytes() {
    long bytes = 320 + 2L * line.length();
    for (Map<String, String> labels : List.of(stream, metadata, parsed)) {
      for (String value : labels.values()) {
        bytes += 128 + 2L * value.length();
      }
    }
    return bytes;
  }
}

package dev.cordwood.server.loki;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A log line with its labels. */
public final class Entry {
  /** Where a label comes from. */
  enum Kind {
    STREAM,
    METADATA,
    PARSED
  }

  static final Set<Kind> ALL_KINDS = EnumSet.allOf(Kind.class);

  private final long time;
  private final String line;

  /** In their order, and shared by the entries of a batch. */
  private final List<String> names;

  private final String[] values;

  /** Null for a label that this line lacks. */
  private final @Nullable Kind[] kinds;

  private Entry(long time, String line, List<String> names) {
    this.time = time;
    this.line = line;
    this.names = names;
    this.values = new String[names.size()];
    this.kinds = new Kind[names.size()];
  }

  /** The rows of a batch that a log query has given. */
  static List<Entry> of(Batch batch) {
    List<String> names =
        batch.fieldNames().stream()
            .map(LabelColumns::labelOf)
            .filter(Objects::nonNull)
            .sorted()
            .toList();
    List<Column> values = names.stream().map(LabelColumns::value).map(batch::column).toList();
    List<Column> marks = names.stream().map(LabelColumns::parsed).map(batch::column).toList();
    Map<String, Integer> placeOfField = new HashMap<>();
    StreamLabels labels = new StreamLabels();
    Slice text = new Slice();
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      Entry entry =
          new Entry(RowTimes.of(batch, row), batch.column(Fields.MESSAGE).string(row), names);
      for (int at = 0; at < names.size(); at++) {
        values.get(at).read(row, text);
        entry.values[at] = text.isEmpty() ? "" : text.toString();
        entry.kinds[at] =
            !marks.get(at).isEmpty(row) ? Kind.PARSED : text.isEmpty() ? null : Kind.METADATA;
      }
      batch.column(Fields.STREAM).read(row, text);
      for (labels.reset(text); labels.next(); ) {
        int at =
            placeOfField.computeIfAbsent(
                labels.name().toString(), field -> names.indexOf(LabelNames.of(field)));
        if (at >= 0 && entry.kinds[at] == Kind.METADATA) {
          entry.kinds[at] = Kind.STREAM;
        }
      }
      entries.add(entry);
    }
    return entries;
  }

  public long time() {
    return time;
  }

  public String line() {
    return line;
  }

  public SortedMap<String, String> allLabels() {
    return labels(ALL_KINDS);
  }

  SortedMap<String, String> labels(Set<Kind> wanted) {
    TreeMap<String, String> labels = new TreeMap<>();
    forEachLabel(wanted, labels::put);
    return labels;
  }

  boolean has(Kind kind) {
    return Arrays.asList(kinds).contains(kind);
  }

  /** In the order of their names. */
  void forEachLabel(Set<Kind> wanted, BiConsumer<String, String> reader) {
    for (int at = 0; at < kinds.length; at++) {
      if (kinds[at] != null && wanted.contains(kinds[at])) {
        reader.accept(names.get(at), values[at]);
      }
    }
  }

  /** It counts the key by which a reply groups the entry too. */
  long retainedBytes() {
    long bytes = 256 + 2L * line.length();
    for (int at = 0; at < values.length; at++) {
      bytes += 8 + (kinds[at] == null ? 0 : 48 + names.get(at).length() + 4L * values[at].length());
    }
    return bytes;
  }
}

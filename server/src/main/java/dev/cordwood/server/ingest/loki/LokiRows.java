package dev.cordwood.server.ingest.loki;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.UnavailableException;
import dev.cordwood.storage.block.Fields;

/**
 * Turns Loki's entries, in either encoding, into rows: the stream's labels, then the entry's
 * metadata, then its line, which is the message or, if it is a JSON object, more fields.
 */
final class LokiRows {
  private static final byte[] MESSAGE = Fields.MESSAGE.getBytes(UTF_8);

  private final RowSink sink;
  private final boolean parsesLines;
  private final byte[] prefix;
  private final JsonScanner scanner;
  private final FieldList fields = new FieldList();
  private final FieldList.Visitor addLineField = this::addLineField;
  private int labels;
  private int labelBytes;
  private long entry;

  LokiRows(RowSink sink, boolean parsesLines, String prefix) {
    this.sink = sink;
    this.parsesLines = parsesLines;
    this.prefix = prefix.getBytes(UTF_8);
    this.scanner = sink.limits().newScanner(sink.mapping().preservedKeys());
  }

  /** Where to add labels, and after {@link #startEntry} metadata. */
  FieldList fields() {
    return fields;
  }

  /** Whether the row has so many fields that it will be refused, and needs no more. */
  boolean isOverfull() {
    return fields.size() > sink.limits().fields();
  }

  /** Takes the fields so far as the labels of the entries that follow. */
  void endLabels() {
    labels = fields.size();
    labelBytes = fields.buffer().length();
  }

  void startEntry() {
    entry++;
    fields.truncate(labels);
    fields.buffer().setLength(labelBytes);
  }

  void endEntry(long time, long line) throws UnavailableException {
    boolean parsed =
        parsesLines
            && FieldList.length(line) <= sink.limits().lineBytes()
            && scanner.scan(
                fields.bytes(line), FieldList.from(line), FieldList.to(line), addLineField);
    if (!parsed) {
      fields.add(fields.copy(MESSAGE), line);
    }
    sink.add(fields, labels, time == 0 ? sink.now() : time, entry);
  }

  private void addLineField(byte[] name, int nameFrom, int nameTo, byte[] value, int from, int to) {
    int start = fields.buffer().length();
    fields.buffer().append(prefix);
    fields.buffer().append(name, nameFrom, nameTo);
    fields.add(fields.spanSince(start), fields.copy(value, from, to));
  }

  void refuseEntry(Refusal refusal) {
    sink.refuse(entry, refusal);
  }
}

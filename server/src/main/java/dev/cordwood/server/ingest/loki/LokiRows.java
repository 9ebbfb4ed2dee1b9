package dev.cordwood.server.ingest.loki;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.UnavailableException;
import dev.cordwood.storage.block.Fields;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Turns Loki's entries, in either encoding, into rows: the stream's labels, then the entry's
 * metadata, then its line, which is the message or, if it is a JSON object, more fields.
 */
final class LokiRows {
  private static final byte[] MESSAGE = Fields.MESSAGE.getBytes(UTF_8);

  /** Names that would stand for something else in a row. The empty one is the message's too. */
  private static final byte[][] TAKEN_NAMES =
      Stream.of("", Fields.MESSAGE, Fields.TIME, Fields.STREAM, Fields.STREAM_ID)
          .map(name -> name.getBytes(UTF_8))
          .toArray(byte[][]::new);

  /** What Loki adds to a name that is taken. */
  private static final byte[] SUFFIX = "_extracted".getBytes(UTF_8);

  /** What becomes of an entry's line. */
  enum Lines {
    /** A JSON object gives fields, and any other line the message. */
    PARSED,
    /** It is the message, unless it is empty. */
    UNPARSED,
    /**
     * It is the message even if empty, and no label or metadata replaces another part of the entry.
     */
    VERBATIM
  }

  private final RowSink sink;
  private final Lines lines;
  private final byte[] prefix;
  private final JsonScanner scanner;
  private final FieldList fields = new FieldList();
  private final FieldList.Visitor addLineField = this::addLineField;
  private int labels;
  private int labelBytes;
  private long entry;

  LokiRows(RowSink sink, Lines lines, String prefix) {
    this.sink = sink;
    this.lines = lines;
    this.prefix = prefix.getBytes(UTF_8);
    this.scanner = sink.limits().newScanner(sink.mapping().preservedKeys());
    if (lines == Lines.VERBATIM) {
      sink.keepEmptyMessages();
    }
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
    renameClashes(0);
    labels = fields.size();
    labelBytes = fields.buffer().length();
  }

  void startEntry() {
    entry++;
    fields.truncate(labels);
    fields.buffer().setLength(labelBytes);
  }

  void endEntry(long time, long line) throws UnavailableException {
    renameClashes(labels);
    boolean parsed =
        lines == Lines.PARSED
            && FieldList.length(line) <= sink.limits().lineBytes()
            && scanner.scan(
                fields.bytes(line), FieldList.from(line), FieldList.to(line), addLineField);
    if (!parsed) {
      fields.add(fields.copy(MESSAGE), line);
    }
    sink.add(fields, labels, time == 0 ? sink.now() : time, entry);
  }

  /** Renames the fields from {@code first} on whose names are taken, or are among those before. */
  private void renameClashes(int first) {
    if (lines != Lines.VERBATIM || isOverfull()) {
      return;
    }
    for (int field = first; field < fields.size(); field++) {
      long name = fields.name(field);
      if (isTaken(name, first)) {
        int start = fields.buffer().length();
        fields.buffer().append(fields.bytes(name), FieldList.from(name), FieldList.to(name));
        fields.buffer().append(SUFFIX);
        fields.set(field, fields.spanSince(start), fields.value(field));
      }
    }
  }

  private boolean isTaken(long name, int labelCount) {
    for (byte[] taken : TAKEN_NAMES) {
      if (fields.spells(name, taken)) {
        return true;
      }
    }
    for (int label = 0; label < labelCount; label++) {
      long other = fields.name(label);
      if (FieldList.length(other) == FieldList.length(name)
          && Arrays.equals(
              fields.bytes(name),
              FieldList.from(name),
              FieldList.to(name),
              fields.bytes(other),
              FieldList.from(other),
              FieldList.to(other))) {
        return true;
      }
    }
    return false;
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

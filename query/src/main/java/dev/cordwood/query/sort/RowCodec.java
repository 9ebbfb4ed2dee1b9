package dev.cordwood.query.sort;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchBuilder;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one sort as bytes. A row is the number of its list of field names, then for each
 * value that is not empty its place in that list and its sized bytes. A row that storage can give
 * again may instead be deferred: a zero, the number of its batch, and its row there.
 */
final class RowCodec {
  private final MemoryBudget.Reservation memory;
  private final Map<List<String>, Integer> schemaNumbers = new HashMap<>();
  private final List<List<String>> schemas = new ArrayList<>();
  private final List<Batch> deferred = new ArrayList<>();

  /** A deferred row. */
  record Reference(int batch, int row) {}

  RowCodec(Execution execution) {
    memory = execution.reserve("the field names of a sort");
  }

  /** Appends rows of one batch. */
  @FunctionalInterface
  interface Writer {
    void append(int row, ByteBuilder out);
  }

  Writer writer(Batch batch) {
    List<String> names = batch.fieldNames();
    int schema = numberOf(names);
    Column[] columns = names.stream().map(batch::column).toArray(Column[]::new);
    Slice value = new Slice();
    return (row, out) -> {
      out.appendVarLong(schema + 1L);
      for (int field = 0; field < columns.length; field++) {
        columns[field].read(row, value);
        if (!value.isEmpty()) {
          out.appendVarLong(field);
          out.appendSized(value.bytes(), value.from(), value.to());
        }
      }
    };
  }

  /** Appends references to rows of an {@linkplain Batch#unloaded unloaded} batch. */
  synchronized Writer deferring(Batch unloaded) {
    int number = deferred.size();
    deferred.add(unloaded);
    memory.grow(256);
    return (row, out) -> {
      out.append(0);
      out.appendVarLong(number);
      out.appendVarLong(row);
    };
  }

  static @Nullable Reference referenceIn(byte[] entry) {
    ByteReader in = new ByteReader(entry, Entry.keyEnd(entry), entry.length);
    return in.readVarInt() == 0 ? new Reference(in.readVarInt(), in.readVarInt()) : null;
  }

  /** A deferred batch, whose columns go when the result does. */
  synchronized Batch load(int batch) {
    return requireNonNull(deferred.get(batch).unloaded());
  }

  /** Decodes rows that are not deferred into one batch. */
  final class Reader {
    private final BatchBuilder out;
    private final Map<Integer, TextColumnBuilder[]> columnsBySchema = new HashMap<>();
    private int lastSchema = -1;
    private TextColumnBuilder[] columns = {};

    Reader(BatchBuilder out) {
      this.out = out;
    }

    void add(byte[] entry) {
      ByteReader in = new ByteReader(entry, Entry.keyEnd(entry), entry.length);
      int schema = in.readVarInt() - 1;
      if (schema != lastSchema) {
        lastSchema = schema;
        columns =
            columnsBySchema.computeIfAbsent(
                schema,
                _ -> names(schema).stream().map(out::field).toArray(TextColumnBuilder[]::new));
      }
      while (in.remaining() > 0) {
        TextColumnBuilder column = columns[in.readVarInt()];
        int length = in.readVarInt();
        int from = in.skip(length);
        out.set(column, entry, from, from + length);
      }
      out.endRow();
    }
  }

  private synchronized List<String> names(int schema) {
    return schemas.get(schema);
  }

  private synchronized int numberOf(List<String> names) {
    return schemaNumbers.computeIfAbsent(
        names,
        _ -> {
          memory.grow(128 + names.stream().mapToLong(name -> 56L + name.length()).sum());
          schemas.add(names);
          return schemas.size() - 1;
        });
  }
}

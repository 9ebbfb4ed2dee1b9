package dev.cordwood.query.batch;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A batch's selected rows as bytes, for spill files and for the way from a node to a gateway: the
 * numbers of rows and columns, then each column after its name. A column is a tag, its number of
 * values, and the values in the shape that they had.
 */
public final class BatchCodec {
  private static final int TEXT = 't';
  private static final int CONSTANT = 'c';
  private static final int DICTIONARY = 'd';
  private static final int DECIMALS = 'n';
  private static final int ADDRESSES = 'a';
  private static final int TIMES = 'm';

  private BatchCodec() {}

  public static void write(Batch batch, ByteBuilder out) {
    List<String> names = batch.fieldNames();
    out.appendVarLong(batch.count());
    out.appendVarLong(names.size());
    for (String name : names) {
      out.appendSized(name);
      write(batch.column(name), batch.rows(), batch.count(), out);
    }
  }

  public static void write(Column column, ByteBuilder out) {
    write(column, Batch.everyRow(), column.size(), out);
  }

  private static void write(Column column, int[] rows, int count, ByteBuilder out) {
    switch (column) {
      case ConstantColumn(byte[] value, _) -> {
        begin(CONSTANT, count, out);
        out.appendSized(value, 0, value.length);
      }
      case NumberColumn numbers -> writeNumbers(numbers, rows, count, out);
      case DictionaryColumn _ -> {
        DictionaryColumn inUse = (DictionaryColumn) Gather.copy(column, rows, count);
        begin(DICTIONARY, count, out);
        for (int i = 0; i < count; i++) {
          out.appendVarLong(inUse.codes()[i]);
        }
        write(inUse.entries(), out);
      }
      default -> {
        begin(TEXT, count, out);
        Slice value = new Slice();
        for (int i = 0; i < count; i++) {
          column.read(rows[i], value);
          out.appendSized(value.bytes(), value.from(), value.to());
        }
      }
    }
  }

  /** The scale, each row's format, and each number's difference from the last. */
  private static void writeNumbers(NumberColumn numbers, int[] rows, int count, ByteBuilder out) {
    int tag =
        switch (numbers.kind()) {
          case DECIMAL -> DECIMALS;
          case IPV4 -> ADDRESSES;
          case TIME -> TIMES;
        };
    begin(tag, count, out);
    out.append(numbers.scale());
    for (int i = 0; i < count; i++) {
      out.append(numbers.format(rows[i]));
    }
    long last = 0;
    for (int i = 0; i < count; i++) {
      out.appendSignedVarLong(numbers.values()[rows[i]] - last);
      last = numbers.values()[rows[i]];
    }
  }

  private static void begin(int tag, int count, ByteBuilder out) {
    out.append(tag);
    out.appendVarLong(count);
  }

  public static Batch read(ByteReader in) {
    int rows = in.readVarInt();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      columns.put(in.readSizedString(), readColumn(in));
    }
    return Batch.of(columns, rows);
  }

  public static Column readColumn(ByteReader in) {
    int tag = in.readByte();
    int count = in.readVarInt();
    return switch (tag) {
      case CONSTANT -> new ConstantColumn(in.readSizedBytes(), count);
      case DECIMALS -> readNumbers(NumberColumn.Kind.DECIMAL, count, in);
      case ADDRESSES -> readNumbers(NumberColumn.Kind.IPV4, count, in);
      case TIMES -> readNumbers(NumberColumn.Kind.TIME, count, in);
      case DICTIONARY -> {
        char[] codes = new char[count];
        for (int i = 0; i < count; i++) {
          codes[i] = (char) in.readVarInt();
        }
        yield new DictionaryColumn(codes, readColumn(in), count);
      }
      case TEXT -> {
        TextColumnBuilder values = new TextColumnBuilder();
        for (int i = 0; i < count; i++) {
          int length = in.readVarInt();
          int from = in.skip(length);
          values.add(in.array(), from, from + length);
        }
        yield values.build();
      }
      default -> throw new IllegalArgumentException("no column has the tag " + tag);
    };
  }

  private static Column readNumbers(NumberColumn.Kind kind, int count, ByteReader in) {
    int scale = in.readByte();
    int from = in.skip(count);
    byte[] formats = Arrays.copyOfRange(in.array(), from, from + count);
    long[] values = new long[count];
    long last = 0;
    for (int i = 0; i < count; i++) {
      last += in.readSignedVarLong();
      values[i] = last;
    }
    return new NumberColumn(kind, values, scale, formats, 0, count);
  }
}

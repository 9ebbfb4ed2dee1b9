package dev.cordwood.query.keys;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.Arrays;

/**
 * Numbers distinct values 0, 1, 2... whatever the shapes of their columns. Whole numbers, addresses
 * and times are looked up as longs, also when they come as text, so that number columns are never
 * printed; a dictionary is looked up once for each entry in use.
 */
public final class ValueIds {
  private static final byte TEXT = 0;
  private static final byte INTEGER = 1;
  private static final byte ADDRESS = 2;
  private static final byte TIME = 3;

  /** More digits than this might not fit in a long. */
  private static final int MOST_DIGITS = 18;

  private static final long INTEGER_LIMIT = Digits.powerOfTen(MOST_DIGITS);

  private final BytesTable texts = new BytesTable();
  private int[] idOfText = new int[8];
  private final LongIds[] numbers = {new LongIds(), new LongIds(), new LongIds()};

  // By id: what the value is, and the number or its place among the texts.
  private byte[] kinds = new byte[8];
  private long[] payloads = new long[8];
  private int size;

  private final Slice value = new Slice();

  public int size() {
    return size;
  }

  /** Sets {@code ids[i]} to the id of the value in {@code rows[i]}, for the first {@code count}. */
  public void assign(Column column, int[] rows, int count, int[] ids) {
    switch (column) {
      case ConstantColumn(byte[] constant, _) -> {
        if (count > 0) {
          Arrays.fill(ids, 0, count, add(constant, 0, constant.length));
        }
      }
      case DictionaryColumn(char[] codes, Column entries, _) -> {
        int[] idPlusOne = new int[entries.size()];
        for (int i = 0; i < count; i++) {
          int code = codes[rows[i]];
          if (idPlusOne[code] == 0) {
            idPlusOne[code] = add(entries, code) + 1;
          }
          ids[i] = idPlusOne[code] - 1;
        }
      }
      case NumberColumn numeric -> {
        long[] values = numeric.values();
        for (int i = 0; i < count; i++) {
          int row = rows[i];
          boolean repeats =
              i > 0
                  && values[row] == values[rows[i - 1]]
                  && numeric.format(row) == numeric.format(rows[i - 1]);
          ids[i] = repeats ? ids[i - 1] : add(numeric, row);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          ids[i] = add(column, rows[i]);
        }
      }
    }
  }

  public int add(Column column, int row) {
    if (column instanceof NumberColumn numeric && !numeric.isEmpty(row)) {
      long number = numeric.values()[row];
      switch (numeric.kind()) {
        case IPV4 -> {
          return addNumber(ADDRESS, number);
        }
        case TIME -> {
          if (numeric.format(row) == NumberColumn.TRIMMED && number != Rfc3339.INVALID) {
            return addNumber(TIME, number);
          }
        }
        case DECIMAL -> {
          if (numeric.scale() == 0 && number >= 0 && number < INTEGER_LIMIT) {
            return addNumber(INTEGER, number);
          }
        }
      }
    }
    column.read(row, value);
    return add(value.bytes(), value.from(), value.to());
  }

  public int add(byte[] bytes, int from, int to) {
    return lookUp(bytes, from, to, true);
  }

  /** The id of a value, or -1. It changes nothing, so many threads may call it at once. */
  public int find(byte[] bytes, int from, int to) {
    return lookUp(bytes, from, to, false);
  }

  private int lookUp(byte[] bytes, int from, int to, boolean adding) {
    int length = to - from;
    if (length > 0 && Digits.isDigit(bytes[from])) {
      byte kind = TEXT;
      long number = -1;
      if (length <= MOST_DIGITS) {
        number = bytes[from] != '0' || length == 1 ? Digits.parse(bytes, from, to) : -1;
        kind = number >= 0 ? INTEGER : TEXT;
        if (kind == TEXT) {
          number = Ipv4.parse(bytes, from, to);
          kind = number >= 0 ? ADDRESS : TEXT;
        }
      } else {
        number = Rfc3339.parseTrimmed(bytes, from, to);
        kind = number != Rfc3339.INVALID ? TIME : TEXT;
      }
      if (kind != TEXT) {
        return adding ? addNumber(kind, number) : numbers[kind - 1].get(number);
      }
    }
    int known = texts.size();
    int text = adding ? texts.add(bytes, from, to) : texts.find(bytes, from, to);
    if (text == known) {
      if (text == idOfText.length) {
        idOfText = Arrays.copyOf(idOfText, 2 * text);
      }
      idOfText[text] = append(TEXT, text);
    }
    return text < 0 ? -1 : idOfText[text];
  }

  private int addNumber(byte kind, long number) {
    int id = numbers[kind - 1].putIfAbsent(number, size);
    return id == size ? append(kind, number) : id;
  }

  private int append(byte kind, long payload) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      payloads = Arrays.copyOf(payloads, 2 * size);
    }
    kinds[size] = kind;
    payloads[size] = payload;
    return size++;
  }

  public boolean isEmpty(int id) {
    int text = (int) payloads[id];
    return kinds[id] == TEXT && texts.offsets()[text] == texts.offsets()[text + 1];
  }

  /** Points {@code into} at a value, until the slice or this table is next used. */
  public void read(int id, Slice into) {
    long payload = payloads[id];
    if (kinds[id] == TEXT) {
      texts.read((int) payload, into);
      return;
    }
    ByteBuilder printed = into.scratch();
    switch (kinds[id]) {
      case INTEGER -> Digits.append(payload, printed);
      case ADDRESS -> Ipv4.append(payload, printed);
      default -> Rfc3339.append(payload, NumberColumn.TRIMMED, printed);
    }
    into.set(printed);
  }

  /** The values of the first {@code count} ids, as numbers if they all are of one kind. */
  public Column column(int[] ids, int count) {
    byte kind = count == 0 ? TEXT : kinds[ids[0]];
    for (int i = 1; i < count && kind != TEXT; i++) {
      kind = kinds[ids[i]] == kind ? kind : TEXT;
    }
    if (kind == TEXT) {
      TextColumnBuilder text = new TextColumnBuilder();
      Slice each = new Slice();
      for (int i = 0; i < count; i++) {
        read(ids[i], each);
        text.add(each);
      }
      return text.build();
    }
    long[] values = new long[count];
    Arrays.setAll(values, i -> payloads[ids[i]]);
    return switch (kind) {
      case INTEGER -> NumberColumn.ofIntegers(values, count);
      case ADDRESS -> new NumberColumn(NumberColumn.Kind.IPV4, values, 0, null, 0, count);
      default -> NumberColumn.ofTimes(values, count);
    };
  }

  public long retainedBytes() {
    long bytes = 9L * kinds.length + 4L * idOfText.length + texts.retainedBytes();
    for (LongIds table : numbers) {
      bytes += table.retainedBytes();
    }
    return bytes;
  }
}

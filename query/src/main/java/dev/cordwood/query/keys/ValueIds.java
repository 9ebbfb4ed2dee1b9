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
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Templates;
import java.util.Arrays;

/**
 * Numbers distinct values 0, 1, 2... whatever the shapes of their columns. Whole numbers, addresses
 * and times are looked up as longs, also when they come as text, so that number columns are never
 * printed. So are names like {@code u123} and {@code /v2/items/7}, which are a <i>stem</i> and a
 * number. A dictionary is looked up once for each entry in use.
 */
public final class ValueIds {
  private static final short TEXT = 0;
  private static final short INTEGER = 1;
  private static final short ADDRESS = 2;
  private static final short TIME = 3;

  /** Each stem is a kind of its own, from this one on. */
  private static final short FIRST_STEM = 4;

  /** Values of any further stems are kept as text. */
  private static final int MOST_STEMS = 2048;

  private static final int LONGEST_STEM = 64;

  /** With more digits, a text is more likely part of a hash than shared by many values. */
  private static final int MOST_STEM_DIGITS = 1;

  /** So many numbers are looked up together. */
  private static final int PIECE = 64;

  private static final int FITS_IN_CACHE = 4096;

  /** Stands for the kind of a template that has no variables. */
  private static final short FIXED = -1;

  /** More digits than this might not fit in a long. */
  private static final int MOST_DIGITS = 18;

  private static final long INTEGER_LIMIT = Digits.powerOfTen(MOST_DIGITS);

  private final BytesTable texts = new BytesTable();
  private int[] idOfText = new int[8];
  private final BytesTable stems = new BytesTable();

  /** By kind, less one. */
  private NumberIds[] numbers = {new NumberIds(), new NumberIds(), new NumberIds()};

  // By id: what the value is, and the number or its place among the texts.
  private short[] kinds = new short[8];
  private long[] payloads = new long[8];
  private int size;

  private final short[] pendingKinds = new short[PIECE];
  private final long[] pendingNumbers = new long[PIECE];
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
      case DictionaryColumn(char[] codes, Column entries, _) ->
          assignCoded(codes, entries, rows, count, ids);
      case NumberColumn numeric -> assignNumbers(numeric, rows, count, ids);
      case TemplateColumn templated -> assignTemplated(templated, rows, count, ids);
      default -> {
        for (int i = 0; i < count; i++) {
          ids[i] = add(column, rows[i]);
        }
      }
    }
  }

  private void assignCoded(char[] codes, Column entries, int[] rows, int count, int[] ids) {
    int[] placePlusOne = new int[entries.size()];
    int[] used = new int[Math.min(count, placePlusOne.length)];
    int usedCount = 0;
    for (int i = 0; i < count; i++) {
      int code = codes[rows[i]];
      if (placePlusOne[code] == 0) {
        used[usedCount++] = code;
        placePlusOne[code] = usedCount;
      }
      ids[i] = placePlusOne[code] - 1;
    }
    int[] usedIds = new int[usedCount];
    assign(entries, used, usedCount, usedIds);
    translate(ids, count, usedIds);
  }

  private static void translate(int[] ids, int count, int[] newIds) {
    for (int i = 0; i < count; i++) {
      ids[i] = newIds[ids[i]];
    }
  }

  private void assignNumbers(NumberColumn column, int[] rows, int count, int[] ids) {
    long[] values = column.values();
    short kind =
        column.kind() == NumberColumn.Kind.IPV4
            ? ADDRESS
            : column.kind() == NumberColumn.Kind.DECIMAL && column.scale() == 0 ? INTEGER : TEXT;
    for (int from = 0; from < count; from += PIECE) {
      int to = Math.min(count, from + PIECE);
      for (int i = from; i < to; i++) {
        long number = values[rows[i]];
        pendingNumbers[i - from] = number;
        pendingKinds[i - from] =
            column.isEmpty(rows[i]) || number < 0 || number >= INTEGER_LIMIT ? TEXT : kind;
      }
      addPending(from, to, ids);
      addOtherNumbers(column, rows, from, to, ids);
    }
  }

  private void addOtherNumbers(NumberColumn column, int[] rows, int from, int to, int[] ids) {
    long[] values = column.values();
    for (int i = from; i < to; i++) {
      if (pendingKinds[i - from] == TEXT) {
        int row = rows[i];
        boolean repeats =
            i > 0
                && values[row] == values[rows[i - 1]]
                && column.format(row) == column.format(rows[i - 1]);
        ids[i] = repeats ? ids[i - 1] : add(column, row);
      }
    }
  }

  /** Sets {@code ids[from, to)} for the pending numbers, except where the kind is text. */
  private void addPending(int from, int to, int[] ids) {
    if (size > FITS_IN_CACHE) {
      prefetchPending(to - from);
    }
    for (int i = 0; i < to - from; i++) {
      if (pendingKinds[i] != TEXT) {
        ids[from + i] = addNumber(pendingKinds[i], pendingNumbers[i]);
      }
    }
  }

  private void prefetchPending(int count) {
    for (int i = 0; i < count; i++) {
      if (pendingKinds[i] != TEXT) {
        numbers[pendingKinds[i] - 1].prefetch(pendingNumbers[i]);
      }
    }
  }

  private void assignTemplated(TemplateColumn column, int[] rows, int count, int[] ids) {
    TextColumn templates = column.templates();
    short[] kindOf = new short[templates.size()];
    // By template, plus one: its id if it is fixed, otherwise where its numbers start.
    int[] known = new int[templates.size()];
    for (int from = 0; from < count; from += PIECE) {
      int to = Math.min(count, from + PIECE);
      sortOut(column, kindOf, known, rows, from, to, ids);
      addPending(from, to, ids);
    }
  }

  /** Makes the rows that are a stem and a number pending, and sets the ids of the others. */
  private void sortOut(
      TemplateColumn column, short[] kindOf, int[] known, int[] rows, int from, int to, int[] ids) {
    char[] codes = column.codes();
    for (int i = from; i < to; i++) {
      int row = rows[i];
      int template = codes[row];
      if (known[template] == 0) {
        known[template] = study(column, template, kindOf) + 1;
      }
      short kind = kindOf[template];
      if (kind > TEXT) {
        TemplateColumn.Variables variables = column.variables();
        int index = known[template] - 1 + variables.rank()[row];
        long number = variables.numbers()[index];
        int width = variables.widths()[index];
        if (number < INTEGER_LIMIT && (width == 0 || width <= Digits.count(number))) {
          pendingKinds[i - from] = kind;
          pendingNumbers[i - from] = number;
          continue;
        }
      }
      pendingKinds[i - from] = TEXT;
      ids[i] = kind == FIXED ? known[template] - 1 : add(column, row);
    }
  }

  /** Notes a template's kind, and returns its id if it is fixed, or where its numbers start. */
  private int study(TemplateColumn column, int template, short[] kindOf) {
    byte[] data = column.templates().data();
    int from = column.templates().offsets()[template];
    int to = column.templates().offsets()[template + 1];
    int digit = Templates.nextDigit(data, from, to);
    if (digit == to) {
      kindOf[template] = FIXED;
      return add(data, from, to);
    }
    if (digit < to - 1 || data[digit] != Templates.NUMBER) {
      return 0;
    }
    kindOf[template] = kindOfStem(data, from, digit, true);
    TemplateColumn.Variables variables = column.variables();
    return variables.slotBase(variables.firstSlot()[template]);
  }

  /**
   * The kind of the values that are this text, which neither starts nor ends with a digit, and then
   * a number.
   */
  private short kindOfStem(byte[] bytes, int from, int to, boolean adding) {
    if (from == to || to - from > LONGEST_STEM) {
      return from == to ? INTEGER : TEXT;
    }
    int stem = stems.find(bytes, from, to);
    if (stem < 0 && adding && stems.size() < MOST_STEMS) {
      stem = stems.add(bytes, from, to);
      numbers = Arrays.copyOf(numbers, numbers.length + 1);
      numbers[numbers.length - 1] = new NumberIds();
    }
    return stem < 0 ? TEXT : (short) (FIRST_STEM + stem);
  }

  /** Adds all values of another table, and returns their ids here by their ids there. */
  public int[] absorb(ValueIds other) {
    short[] ownKinds =
        Arrays.copyOf(new short[] {TEXT, INTEGER, ADDRESS, TIME}, other.numbers.length + 1);
    for (int stem = 0; stem < other.stems.size(); stem++) {
      other.stems.read(stem, value);
      ownKinds[FIRST_STEM + stem] = kindOfStem(value.bytes(), value.from(), value.to(), true);
    }
    int[] ids = new int[other.size];

    for (int from = 0; from < ids.length; from += PIECE) {
      absorb(other, ownKinds, from, Math.min(ids.length, from + PIECE), ids);
    }
    return ids;
  }

  private void absorb(ValueIds other, short[] ownKinds, int from, int to, int[] ids) {
    for (int id = from; id < to; id++) {
      short kind = ownKinds[other.kinds[id]];
      if (kind == TEXT) {
        other.read(id, value);
        ids[id] = add(value.bytes(), value.from(), value.to());
      }
      pendingKinds[id - from] = kind;
      pendingNumbers[id - from] = other.payloads[id];
    }
    addPending(from, to, ids);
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
      short kind = TEXT;
      long number = -1;
      if (length <= MOST_DIGITS) {
        number = parseInteger(bytes, from, to);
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
    } else if (length > 0
        && length <= LONGEST_STEM + MOST_DIGITS
        && Digits.isDigit(bytes[to - 1])) {
      int digit = to - 1;
      // The first byte is no digit.
      while (Digits.isDigit(bytes[digit - 1])) {
        digit--;
      }
      long number = parseInteger(bytes, digit, to);
      short kind =
          number < 0 || hasManyDigits(bytes, from, digit)
              ? TEXT
              : kindOfStem(bytes, from, digit, adding);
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

  private static boolean hasManyDigits(byte[] bytes, int from, int to) {
    int at = Templates.nextDigit(bytes, from, to);
    for (int seen = 0; at < to && seen < MOST_STEM_DIGITS; seen++) {
      at = Templates.nextDigit(bytes, at + 1, to);
    }
    return at < to;
  }

  /** The number that prints as the range, which is not empty, or -1. */
  private static long parseInteger(byte[] bytes, int from, int to) {
    return to - from <= MOST_DIGITS && (bytes[from] != '0' || to - from == 1)
        ? Digits.parse(bytes, from, to)
        : -1;
  }

  private int addNumber(short kind, long number) {
    int id = numbers[kind - 1].putIfAbsent(number, size);
    return id == size ? append(kind, number) : id;
  }

  private int append(short kind, long payload) {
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
      case TIME -> Rfc3339.append(payload, NumberColumn.TRIMMED, printed);
      default -> {
        int stem = kinds[id] - FIRST_STEM;
        printed.append(stems.data(), stems.offsets()[stem], stems.offsets()[stem + 1]);
        Digits.append(payload, printed);
      }
    }
    into.set(printed);
  }

  /** The values of the first {@code count} ids, as numbers if they all are of one kind. */
  public Column column(int[] ids, int count) {
    short kind = count == 0 || kinds[ids[0]] >= FIRST_STEM ? TEXT : kinds[ids[0]];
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
    long bytes =
        10L * (kinds.length + PIECE)
            + 4L * idOfText.length
            + texts.retainedBytes()
            + stems.retainedBytes();
    for (NumberIds table : numbers) {
      bytes += NumberIds.OVERHEAD + table.retainedBytes();
    }
    return bytes;
  }
}

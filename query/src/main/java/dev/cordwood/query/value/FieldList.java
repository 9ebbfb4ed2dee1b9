package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/**
 * The names and values that a parser found in one text, in their order, with no object per field.
 * Names may repeat. Each name or value is a <em>span</em>: a range of the parsed text or, if it had
 * to be decoded or put together, of this list's own buffer. One list is refilled for every row.
 */
public final class FieldList {
  /** Takes fields as ranges that are valid only during the call. */
  @FunctionalInterface
  public interface Visitor {
    void field(byte[] name, int nameFrom, int nameTo, byte[] value, int valueFrom, int valueTo);
  }

  private static final byte[] NOTHING = {};

  private final ByteBuilder own = new ByteBuilder(256);
  private byte[] source = NOTHING;
  private long[] spans = new long[64];
  private int size;
  private int keptBytes;

  /** Empties the list, for fields that are all copied in. */
  public void clear() {
    clear(NOTHING);
  }

  /** Empties the list, for fields that may be {@linkplain #span spans} of {@code text}. */
  @SuppressWarnings("ReferenceEquality")
  public void clear(byte[] text) {
    // Storing a reference costs a write barrier, and the text is mostly the same buffer.
    if (source != text) {
      source = text;
    }
    own.setLength(keptBytes);
    size = 0;
  }

  /** Names the parsed text late, for spans that were taken from its place {@code offset} on. */
  public void rebase(byte[] text, int offset) {
    source = text;
    for (int i = 0; i < 2 * size; i++) {
      spans[i] += spans[i] < 0 ? 0 : span(offset, offset);
    }
  }

  /** The span of a range of the parsed text. */
  public static long span(int from, int to) {
    return ((long) to << 32) | from;
  }

  /** Where to append a name or value before taking its span with {@link #spanSince}. */
  public ByteBuilder buffer() {
    return own;
  }

  /** The span of what was appended to {@link #buffer} since its length was {@code start}. */
  public long spanSince(int start) {
    return span(start, own.length()) | Long.MIN_VALUE;
  }

  /**
   * Returns a span of the same bytes that outlasts {@link #clear}. All that is in {@link #buffer}
   * by now stays there for as long as the list lives.
   */
  public long keep(long span) {
    long kept = span < 0 ? span : copy(source, from(span), to(span));
    keptBytes = own.length();
    return kept;
  }

  /** Whether the span will spell the same in every later row of this list. */
  public boolean isKept(long span) {
    return span < 0 && to(span) <= keptBytes;
  }

  /** The span of a copy of the range. */
  public long copy(byte[] bytes, int from, int to) {
    int start = own.length();
    own.append(bytes, from, to);
    return spanSince(start);
  }

  public long copy(byte[] bytes) {
    return copy(bytes, 0, bytes.length);
  }

  public byte[] bytes(long span) {
    return span < 0 ? own.array() : source;
  }

  public static int from(long span) {
    return (int) span;
  }

  public static int to(long span) {
    return (int) (span >>> 32) & Integer.MAX_VALUE;
  }

  public static int length(long span) {
    return to(span) - from(span);
  }

  public void add(long name, long value) {
    if (2 * size == spans.length) {
      spans = Arrays.copyOf(spans, 4 * size);
    }
    spans[2 * size] = name;
    spans[2 * size + 1] = value;
    size++;
  }

  /** Adds a copy of a field. Has the shape of a {@link Visitor}. */
  public void add(byte[] name, int nameFrom, int nameTo, byte[] value, int valueFrom, int valueTo) {
    add(copy(name, nameFrom, nameTo), copy(value, valueFrom, valueTo));
  }

  public void add(String name, String value) {
    add(copy(name.getBytes(UTF_8)), copy(value.getBytes(UTF_8)));
  }

  public int size() {
    return size;
  }

  /** Drops the fields from {@code newSize} on. */
  public void truncate(int newSize) {
    size = newSize;
  }

  public long name(int field) {
    return spans[2 * field];
  }

  public long value(int field) {
    return spans[2 * field + 1];
  }

  public void set(int field, long name, long value) {
    spans[2 * field] = name;
    spans[2 * field + 1] = value;
  }

  public boolean spells(long span, byte[] text) {
    return Bytes.equal(bytes(span), from(span), to(span), text, 0, text.length);
  }

  /** The first field of this name that has a value, or -1. */
  public int indexOf(byte[] name) {
    for (int field = 0; field < size; field++) {
      if (spells(name(field), name) && length(value(field)) > 0) {
        return field;
      }
    }
    return -1;
  }

  public String text(long span) {
    return new String(bytes(span), from(span), length(span), UTF_8);
  }

  public void forEach(Visitor visitor) {
    for (int field = 0; field < size; field++) {
      long name = name(field);
      long value = value(field);
      visitor.field(bytes(name), from(name), to(name), bytes(value), from(value), to(value));
    }
  }
}

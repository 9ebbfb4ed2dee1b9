package dev.cordwood.storage.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growable byte array. Fixed-width numbers are little-endian. */
public final class ByteBuilder {
  private static final int MAX_CAPACITY = Integer.MAX_VALUE - 16;

  private byte[] bytes;
  private int length;

  public ByteBuilder() {
    this(64);
  }

  public ByteBuilder(int capacity) {
    bytes = new byte[capacity];
  }

  /** The backing array, valid until the next append. */
  public byte[] array() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** Cuts the content, or extends it over bytes written straight into {@link #reserve}'s array. */
  public void setLength(int newLength) {
    length = newLength;
  }

  public void clear() {
    length = 0;
  }

  /** Makes room for {@code extra} bytes after the content and returns the backing array. */
  public byte[] reserve(int extra) {
    if (extra > bytes.length - length) {
      grow(extra);
    }
    return bytes;
  }

  private void grow(int extra) {
    long needed = (long) length + extra;
    if (needed > MAX_CAPACITY) {
      throw new IllegalStateException("a value or column would exceed 2 GiB");
    }
    bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length, (int) needed, MAX_CAPACITY));
  }

  /** Appends the low eight bits of {@code value}. */
  public void append(int value) {
    reserve(1)[length++] = (byte) value;
  }

  public void append(byte[] source) {
    append(source, 0, source.length);
  }

  public void append(byte[] source, int from, int to) {
    System.arraycopy(source, from, reserve(to - from), length, to - from);
    length += to - from;
  }

  public void append(Slice slice) {
    append(slice.bytes(), slice.from(), slice.to());
  }

  public void append(ByteBuilder other) {
    append(other.bytes, 0, other.length);
  }

  public void append(String text) {
    append(text.getBytes(UTF_8));
  }

  public void appendCodePoint(int codePoint) {
    int width = Utf8.width(codePoint);
    append(width == 1 ? codePoint : (0xf00 >> width) | codePoint >> (6 * (width - 1)));
    for (int shift = 6 * (width - 2); shift >= 0; shift -= 6) {
      append(0x80 | (codePoint >> shift & 0x3f));
    }
  }

  public void appendInt(int value) {
    Bytes.putInt(reserve(Integer.BYTES), length, value);
    length += Integer.BYTES;
  }

  public void appendLong(long value) {
    Bytes.putLong(reserve(Long.BYTES), length, value);
    length += Long.BYTES;
  }

  /** Appends an unsigned number, seven bits a byte, lowest first. */
  public void appendVarLong(long value) {
    byte[] out = reserve(10);
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      out[length++] = (byte) (rest | 0x80);
    }
    out[length++] = (byte) rest;
  }

  /** Appends a number that may be negative, zigzag-coded so that small ones stay short. */
  public void appendSignedVarLong(long value) {
    appendVarLong(value << 1 ^ value >> 63);
  }

  /** Appends the range after its length. */
  public void appendSized(byte[] source, int from, int to) {
    appendVarLong(to - from);
    append(source, from, to);
  }

  public void appendSized(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    appendSized(encoded, 0, encoded.length);
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, UTF_8);
  }
}

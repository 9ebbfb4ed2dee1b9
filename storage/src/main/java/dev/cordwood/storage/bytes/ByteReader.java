package dev.cordwood.storage.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** Reads back what {@link ByteBuilder} wrote. Reading past the end is an exception. */
public final class ByteReader {
  private final byte[] bytes;
  private final int end;
  private int position;

  public ByteReader(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public ByteReader(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.position = from;
    this.end = to;
  }

  public byte[] array() {
    return bytes;
  }

  public int position() {
    return position;
  }

  public int remaining() {
    return end - position;
  }

  /** Passes over {@code count} bytes and returns where they start in {@link #array}. */
  public int skip(int count) {
    int start = Objects.checkFromIndexSize(position, count, end);
    position += count;
    return start;
  }

  /** A reader of the same remaining bytes, with a position of its own. */
  public ByteReader fork() {
    return new ByteReader(bytes, position, end);
  }

  /** The next byte, unsigned. */
  public int readByte() {
    return bytes[skip(1)] & 0xff;
  }

  public int readInt() {
    return Bytes.getInt(bytes, skip(Integer.BYTES));
  }

  public long readLong() {
    return Bytes.getLong(bytes, skip(Long.BYTES));
  }

  public long readVarLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
  }

  public int readVarInt() {
    return Math.toIntExact(readVarLong());
  }

  public long readSignedVarLong() {
    long zigzag = readVarLong();
    return zigzag >>> 1 ^ -(zigzag & 1);
  }

  /** A reader of the next range that was written after its length. */
  public ByteReader readSized() {
    int length = readVarInt();
    int start = skip(length);
    return new ByteReader(bytes, start, start + length);
  }

  public byte[] readSizedBytes() {
    int length = readVarInt();
    int from = skip(length);
    return Arrays.copyOfRange(array(), from, from + length);
  }

  public String readSizedString() {
    int length = readVarInt();
    return new String(bytes, skip(length), length, UTF_8);
  }
}

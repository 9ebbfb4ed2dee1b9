package dev.cordwood.storage.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A reusable view of a range of bytes. Hot loops repoint one slice instead of making strings. */
public final class Slice {
  private final ByteBuilder scratch = new ByteBuilder(0);
  private byte[] bytes = scratch.array();
  private int from;
  private int to;

  public static Slice of(String text) {
    Slice slice = new Slice();
    byte[] encoded = text.getBytes(UTF_8);
    slice.set(encoded, 0, encoded.length);
    return slice;
  }

  public void set(byte[] newBytes, int newFrom, int newTo) {
    bytes = newBytes;
    from = newFrom;
    to = newTo;
  }

  /** Points at the whole content of {@code builder}. */
  public void set(ByteBuilder builder) {
    set(builder.array(), 0, builder.length());
  }

  /** This slice's own buffer, emptied, for a value that has to be printed before it is viewed. */
  public ByteBuilder scratch() {
    scratch.clear();
    return scratch;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  public int length() {
    return to - from;
  }

  public boolean isEmpty() {
    return from == to;
  }

  public boolean contentEquals(Slice other) {
    return Bytes.equal(bytes, from, to, other.bytes, other.from, other.to);
  }

  /** Compares by unsigned bytes, which for UTF-8 is the order of code points. */
  public int compareBytes(Slice other) {
    return Arrays.compareUnsigned(bytes, from, to, other.bytes, other.from, other.to);
  }

  public byte[] toArray() {
    return Arrays.copyOfRange(bytes, from, to);
  }

  @Override
  public String toString() {
    return new String(bytes, from, to - from, UTF_8);
  }
}

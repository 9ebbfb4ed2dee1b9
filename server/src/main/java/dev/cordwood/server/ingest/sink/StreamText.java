package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;

/** Spells one row's stream after another, as {@link StreamLabels} does, but a word at a time. */
final class StreamText {
  private final ByteBuilder text = new ByteBuilder();
  private final Slice escaped = new Slice();

  /** What stands before the label's value: a comma, the name and the equals sign. */
  static byte[] opening(byte[] name) {
    ByteBuilder out = new ByteBuilder();
    Slice label = new Slice();
    label.set(name, 0, name.length);
    out.append('{');
    StreamLabels.appendLabel(label, Slice.of(""), out);
    out.array()[0] = ',';
    return Arrays.copyOf(out.array(), out.length() - "\"\"".length());
  }

  void clear() {
    text.clear();
  }

  void add(byte[] opening, byte[] value, int from, int to) {
    text.append(opening);
    byte[] out = text.reserve(to - from + 2 * Long.BYTES);
    int start = text.length();
    int shift = start + 1 - from;
    long marks = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = Bytes.getLong(value, at);
      marks |= markSpecial(word);
      Bytes.putLong(out, at + shift, word);
    }
    long tail = Bytes.getPartialLong(value, at, to);
    marks |= markSpecial(tail) & ((1L << ((to - at) << 3)) - 1);
    if ((marks & Bytes.HIGH_BITS) != 0) {
      escaped.set(value, from, to);
      StreamLabels.appendQuoted(escaped, text);
      return;
    }
    Bytes.putLong(out, at + shift, tail);
    out[start] = '"';
    out[to + shift] = '"';
    text.setLength(to + shift + 1);
  }

  /** Sets the top bit of the first byte that is not plain ASCII, and of none before it. */
  private static long markSpecial(long word) {
    return word
        | (word + Bytes.EACH_BYTE)
        | (word - ' ' * Bytes.EACH_BYTE)
        | ((word ^ ('"' * Bytes.EACH_BYTE)) - Bytes.EACH_BYTE)
        | ((word ^ ('\\' * Bytes.EACH_BYTE)) - Bytes.EACH_BYTE);
  }

  /** Points the slice at the stream, until the next change. */
  void finish(Slice stream) {
    if (text.length() == 0) {
      text.append('{');
    }
    text.array()[0] = '{';
    text.append('}');
    stream.set(text);
  }
}

package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One optional string of bytes for each group. */
final class Texts {
  private static final int ARRAY_OVERHEAD = 24;

  private byte[] @Nullable [] texts = new byte[0][];
  private long bytes;

  void grow(int capacity) {
    texts = Arrays.copyOf(texts, capacity);
  }

  byte @Nullable [] get(int group) {
    return texts[group];
  }

  void set(int group, byte[] text) {
    byte[] old = texts[group];
    bytes += text.length + (old == null ? ARRAY_OVERHEAD : -old.length);
    texts[group] = text;
  }

  void write(int group, ByteBuilder out) {
    byte[] text = texts[group];
    out.appendVarLong(text == null ? 0 : text.length + 1L);
    if (text != null) {
      out.append(text);
    }
  }

  static byte @Nullable [] read(ByteReader in) {
    int length = in.readVarInt() - 1;
    if (length < 0) {
      return null;
    }
    int from = in.skip(length);
    return Arrays.copyOfRange(in.array(), from, from + length);
  }

  long retainedBytes() {
    return bytes + 8L * texts.length;
  }
}

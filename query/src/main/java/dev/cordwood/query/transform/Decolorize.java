package dev.cordwood.query.transform;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;

/** {@code decolorize}: drops ANSI control sequences, also those that are cut short. */
public final class Decolorize {
  private static final byte[] INTRODUCER = {0x1b, '['};

  private Decolorize() {}

  public static void append(Slice value, ByteBuilder out) {
    byte[] bytes = value.bytes();
    int to = value.to();
    int at = value.from();
    for (int start; (start = Bytes.indexOf(bytes, at, to, INTRODUCER)) >= 0; ) {
      out.append(bytes, at, start);
      int parametersEnd = skip(bytes, start + INTRODUCER.length, to, '0', '?');
      int last = skip(bytes, parametersEnd, to, ' ', '/');
      at = skip(bytes, last, Math.min(last + 1, to), '0', '~');
    }
    out.append(bytes, at, to);
  }

  private static int skip(byte[] bytes, int from, int to, char least, char greatest) {
    int at = from;
    while (at < to && bytes[at] >= least && bytes[at] <= greatest) {
      at++;
    }
    return at;
  }
}

package dev.cordwood.query.json;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;

/** Decodes the content of JSON strings. */
public final class JsonEscapes {
  private JsonEscapes() {}

  /** An unknown escape, or half of a surrogate pair, stays as it was written. */
  public static void decode(byte[] text, int from, int to, ByteBuilder out) {
    int at = from;
    while (at < to) {
      int slash = Bytes.indexOf(text, at, to - 1, (byte) '\\');
      if (slash < 0) {
        out.append(text, at, to);
        return;
      }
      out.append(text, at, slash);
      at = slash + 2;
      switch (text[slash + 1]) {
        case '"', '\\', '/' -> out.append(text[slash + 1]);
        case 'n' -> out.append('\n');
        case 't' -> out.append('\t');
        case 'r' -> out.append('\r');
        case 'b' -> out.append('\b');
        case 'f' -> out.append('\f');
        case 'u' -> at = decodeUnicode(text, slash, to, out);
        default -> out.append(text, slash, at);
      }
    }
  }

  private static int decodeUnicode(byte[] text, int slash, int to, ByteBuilder out) {
    int unit = codeUnit(text, slash, to);
    if (unit >= 0 && !Character.isSurrogate((char) unit)) {
      out.appendCodePoint(unit);
      return slash + 6;
    }
    int second = unit < 0 ? -1 : codeUnit(text, slash + 6, to);
    if (second >= 0 && Character.isSurrogatePair((char) unit, (char) second)) {
      out.appendCodePoint(Character.toCodePoint((char) unit, (char) second));
      return slash + 12;
    }
    out.append(text, slash, slash + 2);
    return slash + 2;
  }

  private static int codeUnit(byte[] text, int slash, int to) {
    if (slash + 6 > to || text[slash] != '\\' || text[slash + 1] != 'u') {
      return -1;
    }
    int unit = 0;
    for (int at = slash + 2; at < slash + 6; at++) {
      int digit = Character.digit(text[at], 16);
      if (digit < 0) {
        return -1;
      }
      unit = (unit << 4) | digit;
    }
    return unit;
  }
}

package dev.cordwood.storage.bytes;

/** Decodes UTF-8 that may be malformed. A malformed sequence counts as one byte. */
public final class Utf8 {
  /** What {@link #codePointAt} gives for a byte that starts no valid sequence. */
  public static final int MALFORMED = -1;

  private Utf8() {}

  /** The code point that starts at {@code at} and ends by {@code to}, or {@link #MALFORMED}. */
  public static int codePointAt(byte[] bytes, int at, int to) {
    int lead = bytes[at] & 0xff;
    if (lead < 0x80) {
      return lead;
    }
    int width = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (width == 0 || at + width > to) {
      return MALFORMED;
    }
    int codePoint = lead & (0x7f >> width);
    for (int i = 1; i < width; i++) {
      if ((bytes[at + i] & 0xc0) != 0x80) {
        return MALFORMED;
      }
      codePoint = codePoint << 6 | (bytes[at + i] & 0x3f);
    }
    boolean surrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
    return surrogate || codePoint > Character.MAX_CODE_POINT || width(codePoint) != width
        ? MALFORMED
        : codePoint;
  }

  /** The code point that ends at {@code end}, not before {@code from}, or {@link #MALFORMED}. */
  public static int codePointBefore(byte[] bytes, int from, int end) {
    int start = end - 1;
    while (start > from && end - start < 4 && (bytes[start] & 0xc0) == 0x80) {
      start--;
    }
    int codePoint = codePointAt(bytes, start, end);
    return start + width(codePoint) == end ? codePoint : MALFORMED;
  }

  /** How many bytes a result of {@link #codePointAt} takes. */
  public static int width(int codePoint) {
    return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  }

  public static boolean isValid(byte[] bytes, int from, int to) {
    for (int at = from; at < to; ) {
      int codePoint = codePointAt(bytes, at, to);
      if (codePoint == MALFORMED) {
        return false;
      }
      at += width(codePoint);
    }
    return true;
  }
}

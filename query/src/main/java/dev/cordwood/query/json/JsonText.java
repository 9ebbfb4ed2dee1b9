package dev.cordwood.query.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;

/** Writes bytes as the content of a JSON string. Malformed UTF-8 becomes U+FFFD, byte by byte. */
public final class JsonText {
  private static final byte[] HEX = "0123456789abcdef".getBytes(UTF_8);
  private static final int REPLACEMENT = 0xfffd;

  private JsonText() {}

  public static void appendQuoted(byte[] bytes, int from, int to, ByteBuilder out) {
    out.append('"');
    appendEscaped(bytes, from, to, out);
    out.append('"');
  }

  public static void appendQuoted(Slice value, ByteBuilder out) {
    appendQuoted(value.bytes(), value.from(), value.to(), out);
  }

  public static void appendQuoted(String text, ByteBuilder out) {
    appendQuoted(Slice.of(text), out);
  }

  public static void appendEscaped(byte[] bytes, int from, int to, ByteBuilder out) {
    int copied = from;
    for (int at = nextSpecial(bytes, from, to); at < to; at = nextSpecial(bytes, at, to)) {
      int codePoint = bytes[at] >= 0 ? bytes[at] : Utf8.codePointAt(bytes, at, to);
      if (codePoint >= 0x80) {
        at += Utf8.width(codePoint);
        continue;
      }
      out.append(bytes, copied, at);
      appendEscape(codePoint, out);
      copied = ++at;
    }
    out.append(bytes, copied, to);
  }

  /**
   * The first place of a quote, backslash, control character or byte beyond ASCII, or {@code to}.
   */
  public static int nextSpecial(byte[] bytes, int from, int to) {
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      long word = Bytes.getLong(bytes, at);
      // A borrow can only mark bytes after one that is rightly marked.
      long marks =
          (word
                  | (word - ' ' * Bytes.EACH_BYTE)
                  | ((word ^ ('"' * Bytes.EACH_BYTE)) - Bytes.EACH_BYTE)
                  | ((word ^ ('\\' * Bytes.EACH_BYTE)) - Bytes.EACH_BYTE))
              & Bytes.HIGH_BITS;
      if (marks != 0) {
        return at + (Long.numberOfTrailingZeros(marks) >>> 3);
      }
    }
    while (at < to && bytes[at] >= ' ' && bytes[at] != '"' && bytes[at] != '\\') {
      at++;
    }
    return at;
  }

  private static void appendEscape(int codePoint, ByteBuilder out) {
    if (codePoint == Utf8.MALFORMED) {
      out.appendCodePoint(REPLACEMENT);
      return;
    }
    out.append('\\');
    switch (codePoint) {
      case '"', '\\' -> out.append(codePoint);
      case '\n' -> out.append('n');
      case '\r' -> out.append('r');
      case '\t' -> out.append('t');
      case '\b' -> out.append('b');
      case '\f' -> out.append('f');
      default -> {
        out.append("u00");
        out.append(HEX[codePoint >> 4]);
        out.append(HEX[codePoint & 15]);
      }
    }
  }

  /**
   * Quotes a string for JSON that becomes a field's value. There LogsQL also escapes {@code <} and
   * the apostrophe, and queries that hash or compare such values rely on it.
   */
  public static void appendEmbedded(Slice value, ByteBuilder out) {
    appendEmbedded(value.bytes(), value.from(), value.to(), out);
  }

  public static void appendEmbedded(byte[] bytes, int from, int to, ByteBuilder out) {
    int copied = from;
    out.append('"');
    for (int at = nextMarkup(bytes, from, to); at < to; at = nextMarkup(bytes, copied, to)) {
      appendEscaped(bytes, copied, at, out);
      appendEscape(bytes[at], out);
      copied = at + 1;
    }
    appendEscaped(bytes, copied, to, out);
    out.append('"');
  }

  private static int nextMarkup(byte[] bytes, int from, int to) {
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      long word = Bytes.getLong(bytes, at);
      if ((Bytes.zeroBytes(word ^ ('<' * Bytes.EACH_BYTE))
              | Bytes.zeroBytes(word ^ ('\'' * Bytes.EACH_BYTE)))
          != 0) {
        break;
      }
    }
    while (at < to && bytes[at] != '<' && bytes[at] != '\'') {
      at++;
    }
    return at;
  }
}

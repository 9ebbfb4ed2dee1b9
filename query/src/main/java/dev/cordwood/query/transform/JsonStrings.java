package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;

/**
 * JSON strings inside values. Unlike those of a response, they also escape {@code <} and {@code '}.
 */
final class JsonStrings {
  private static final byte[] LESS_THAN = "\\u003c".getBytes(UTF_8);
  private static final byte[] APOSTROPHE = "\\u0027".getBytes(UTF_8);

  private JsonStrings() {}

  static void append(Slice value, ByteBuilder out) {
    append(value.bytes(), value.from(), value.to(), out);
  }

  static void append(byte[] bytes, int from, int to, ByteBuilder out) {
    out.append('"');
    int copied = from;
    for (int at = nextMarkup(bytes, from, to); at < to; at = nextMarkup(bytes, copied, to)) {
      JsonText.appendEscaped(bytes, copied, at, out);
      out.append(bytes[at] == '<' ? LESS_THAN : APOSTROPHE);
      copied = at + 1;
    }
    JsonText.appendEscaped(bytes, copied, to, out);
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

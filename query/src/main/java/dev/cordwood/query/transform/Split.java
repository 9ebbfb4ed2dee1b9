package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Utf8;

/** {@code split}. An empty separator splits into characters. */
final class Split {
  private Split() {}

  static Rewrite of(Pipe.Split pipe, Allowance allowance) {
    byte[] separator = pipe.separator().bytes();
    return Rewrite.ofValue(
        pipe.from(),
        pipe.as(),
        allowance,
        (value, out) -> {
          out.append('[');
          if (separator.length == 0) {
            appendCharacters(value.bytes(), value.from(), value.to(), out);
          } else {
            appendParts(value.bytes(), value.from(), value.to(), separator, out);
          }
          out.append(']');
        });
  }

  private static void appendParts(
      byte[] bytes, int from, int to, byte[] separator, ByteBuilder out) {
    int start = from;
    for (int end; (end = Bytes.indexOf(bytes, start, to, separator)) >= 0; ) {
      JsonText.appendEmbedded(bytes, start, end, out);
      out.append(',');
      start = end + separator.length;
    }
    JsonText.appendEmbedded(bytes, start, to, out);
  }

  private static void appendCharacters(byte[] bytes, int from, int to, ByteBuilder out) {
    for (int at = from; at < to; ) {
      if (at > from) {
        out.append(',');
      }
      int end = at + Utf8.width(Utf8.codePointAt(bytes, at, to));
      JsonText.appendEmbedded(bytes, at, end, out);
      at = end;
    }
  }
}

package dev.cordwood.query.transform;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;

/** Reads a quoted string in a log line. */
final class Quoted {
  private Quoted() {}

  /**
   * Points {@code content} at the content of the quoted string that starts at {@code from}, in the
   * text itself unless it has escapes, and returns the place after it. If there is none, it is
   * negative.
   */
  static int read(byte[] bytes, int from, int to, Slice content) {
    if (from == to || !Quoting.isQuote(bytes[from])) {
      return -1;
    }
    for (int at = from + 1;
        at < to && bytes[at] != '\\' && bytes[at] != '\n' && bytes[at] != '\r';
        at++) {
      if (bytes[at] == bytes[from]) {
        content.set(bytes, from + 1, at);
        return at + 1;
      }
    }
    ByteBuilder decoded = content.scratch();
    int end = Quoting.unquote(bytes, from, to, decoded);
    content.set(decoded);
    return end;
  }

  /** An escape in a template may reach into a variable, and so mean something else in each row. */
  static boolean hasEscape(Slice template) {
    return Bytes.indexOf(template.bytes(), template.from(), template.to(), (byte) '\\') >= 0;
  }
}

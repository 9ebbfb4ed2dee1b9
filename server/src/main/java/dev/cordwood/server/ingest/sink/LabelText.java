package dev.cordwood.server.ingest.sink;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.bytes.Bytes;

/** Reads labels such as {@code {app="cart", host="h1"}}, from Loki's clients or an exported row. */
public final class LabelText {
  private static final int MAX_LABELS = 10_000;

  private LabelText() {}

  /** Adds the labels to {@code out}; false means that the text is not a set of labels. */
  public static boolean parse(byte[] text, int from, int to, FieldList out) {
    int end = to - 1;
    if (to - from < 2 || text[from] != '{' || text[end] != '}') {
      return false;
    }
    int at = skipSpaces(text, from + 1, end);
    while (at < end) {
      int nameStart = out.buffer().length();
      at =
          text[at] == '"'
              ? Quoting.unquote(text, at, end, out.buffer())
              : plainName(text, at, end, out);
      long name = out.spanSince(nameStart);
      at = at < 0 ? end : skipSpaces(text, at, end);
      if (at == end || text[at] != '=' || FieldList.length(name) == 0) {
        return false;
      }
      int valueStart = out.buffer().length();
      at = Quoting.unquote(text, skipSpaces(text, at + 1, end), end, out.buffer());
      if (at < 0) {
        return false;
      }
      out.add(name, out.spanSince(valueStart));
      at = skipSpaces(text, at, end);
      if (at < end && (text[at] != ',' || out.size() >= MAX_LABELS)) {
        return false;
      }
      at = skipSpaces(text, at + 1, end);
    }
    return true;
  }

  private static int plainName(byte[] text, int from, int to, FieldList out) {
    int end = Bytes.indexOf(text, from, to, (byte) '=');
    while (end > from && text[end - 1] == ' ') {
      end--;
    }
    if (end > from) {
      out.buffer().append(text, from, end);
    }
    return end;
  }

  private static int skipSpaces(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] == ' ') {
      at++;
    }
    return at;
  }
}

package dev.cordwood.query.json;

import static dev.cordwood.query.json.JsonCursor.FAILED;
import static dev.cordwood.query.json.JsonCursor.skipSpace;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;

/**
 * Reads the items of a JSON array. A string is decoded; any other item, {@code null} too, is its
 * JSON text without the space between tokens. A reader serves one thread and any number of arrays.
 */
public final class JsonArrayReader {
  private final JsonCursor cursor = new JsonCursor(JsonScanner.DEFAULT_MAX_DEPTH);
  private byte[] source = {};
  private int[] bounds = new int[32];
  private int size;

  /**
   * Whether the range is one array, which starts at its first byte. If it is not, {@link #size} is
   * zero.
   */
  public boolean read(byte[] text, int from, int to) {
    source = text;
    size = 0;
    int end = (from < to && text[from] == '[') ? items(text, from + 1, to) : FAILED;
    if (end == FAILED || skipSpace(text, end, to) < to) {
      size = 0;
      return false;
    }
    return true;
  }

  public int size() {
    return size;
  }

  public boolean isString(int index) {
    return source[bounds[2 * index]] == '"';
  }

  /** Points {@code into} at an item, in the array's text or in the slice's own buffer. */
  public void item(int index, Slice into) {
    int from = bounds[2 * index];
    int to = bounds[2 * index + 1];
    byte first = source[from];
    if (first != '"' && first != '{' && first != '[') {
      into.set(source, from, to);
      return;
    }
    ByteBuilder out = into.scratch();
    if (first == '"') {
      JsonEscapes.decode(source, from + 1, to - 1, out);
    } else {
      cursor.appendCompact(source, from, to, out);
    }
    into.set(out);
  }

  private int items(byte[] text, int from, int to) {
    int at = skipSpace(text, from, to);
    if (at < to && text[at] == ']') {
      return at + 1;
    }
    while (at < to) {
      int end = skipItem(text, at, to);
      if (end == FAILED) {
        return FAILED;
      }
      if (2 * size == bounds.length) {
        bounds = Arrays.copyOf(bounds, 4 * size);
      }
      bounds[2 * size] = at;
      bounds[2 * size + 1] = end;
      size++;
      at = skipSpace(text, end, to);
      if (at == to || text[at] != ',') {
        return (at < to && text[at] == ']') ? at + 1 : FAILED;
      }
      at = skipSpace(text, at + 1, to);
    }
    return FAILED;
  }

  private int skipItem(byte[] text, int from, int to) {
    if (text[from] == '"') {
      int quote = cursor.closingQuote(text, from + 1, to);
      return quote == FAILED ? FAILED : quote + 1;
    }
    return (text[from] == '{' || text[from] == '[')
        ? cursor.skipContainer(text, from, to, 2)
        : cursor.skipScalar(text, from, to);
  }
}

package dev.cordwood.query.json;

import static dev.cordwood.query.json.JsonCursor.FAILED;
import static dev.cordwood.query.json.JsonCursor.skipSpace;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.Collection;
import java.util.List;

/**
 * Flattens a JSON object into fields. The keys of nested objects are joined with dots, strings are
 * decoded, {@code null} is left out, and numbers and booleans keep their spelling. An array, or an
 * object under a preserved key, becomes its own JSON text without the space between tokens.
 *
 * <p>A scanner serves one thread and allocates nothing once its buffers have grown.
 */
public final class JsonScanner {
  public static final int DEFAULT_MAX_DEPTH = 100;

  private static final int DEFAULT_MAX_FIELDS = 100_000;

  // Every field of an object repeats its name, so under a very long name the object stays text.
  private static final int MAX_PREFIX_BYTES = 512;

  private final JsonCursor cursor;
  private final int maxFields;
  private final BytesTable preservedKeys = new BytesTable();
  private final FieldList fields = new FieldList();
  private final ByteBuilder prefix = new ByteBuilder();
  private int start;

  public JsonScanner() {
    this(List.of());
  }

  /** Takes the flattened names of the objects that are to stay JSON text. */
  public JsonScanner(Collection<String> preservedKeys) {
    this(preservedKeys, DEFAULT_MAX_DEPTH, DEFAULT_MAX_FIELDS);
  }

  public JsonScanner(Collection<String> preservedKeys, int maxDepth, int maxFields) {
    this.cursor = new JsonCursor(maxDepth);
    this.maxFields = maxFields;
    for (String key : preservedKeys) {
      byte[] name = key.getBytes(UTF_8);
      this.preservedKeys.add(name, 0, name.length);
    }
  }

  /** Visits the fields if the range is one object, and otherwise visits none and returns false. */
  public boolean scan(byte[] text, int from, int to, FieldList.Visitor visitor) {
    if (!scan(text, from, to)) {
      return false;
    }
    fields.forEach(visitor);
    return true;
  }

  /** Whether the range is one object, with any space around it. If so, see {@link #fields}. */
  public boolean scan(byte[] text, int from, int to) {
    int end = scanFirst(text, from, to);
    if (end == FAILED) {
      return false;
    }
    end = skipSpace(text, end, to);
    if (end < to) {
      cursor.fail(JsonFault.TRAILING_TEXT, end, to);
    }
    return end == to;
  }

  /** Reads the object that the range starts with, and returns where it ends or -1. */
  public int scanFirst(byte[] text, int from, int to) {
    start = from;
    fields.clear(text);
    prefix.clear();
    int at = skipSpace(text, from, to);
    return (at < to && text[at] == '{')
        ? object(text, at, to, 1)
        : cursor.fail(JsonFault.NOT_AN_OBJECT, at, to);
  }

  /** The fields of the last object, valid until the next scan or a change to its text. */
  public FieldList fields() {
    return fields;
  }

  /** Why the last scan failed. */
  public JsonFault fault() {
    return cursor.fault();
  }

  /** How many bytes into its range the last scan failed. */
  public int faultOffset() {
    return cursor.faultAt() - start;
  }

  private int object(byte[] text, int from, int to, int depth) {
    int at = skipSpace(text, from + 1, to);
    if (at < to && text[at] == '}') {
      return at + 1;
    }
    while (true) {
      if (at >= to || text[at] != '"') {
        return cursor.fail(JsonFault.NO_KEY, at, to);
      }
      int keyEnd = cursor.closingQuote(text, at + 1, to);
      if (keyEnd == FAILED) {
        return FAILED;
      }
      long name =
          (depth == 1 && !cursor.wasEscaped())
              ? FieldList.span(at + 1, keyEnd)
              : decodedName(text, at + 1, keyEnd);
      at = skipSpace(text, keyEnd + 1, to);
      if (at >= to || text[at] != ':') {
        return cursor.fail(JsonFault.NO_COLON, at, to);
      }
      at = value(name, text, skipSpace(text, at + 1, to), to, depth);
      if (at == FAILED) {
        return FAILED;
      }
      if (fields.size() > maxFields) {
        return cursor.fail(JsonFault.TOO_MANY_FIELDS, at - 1, to);
      }
      at = skipSpace(text, at, to);
      if (at >= to || text[at] != ',') {
        return (at < to && text[at] == '}') ? at + 1 : cursor.fail(JsonFault.NO_SEPARATOR, at, to);
      }
      at = skipSpace(text, at + 1, to);
    }
  }

  private long decodedName(byte[] text, int from, int to) {
    ByteBuilder buffer = fields.buffer();
    int nameStart = buffer.length();
    buffer.append(prefix);
    JsonEscapes.decode(text, from, to, buffer);
    return fields.spanSince(nameStart);
  }

  private int value(long name, byte[] text, int from, int to, int depth) {
    byte first = from < to ? text[from] : 0;
    if (first == '"') {
      int quote = cursor.closingQuote(text, from + 1, to);
      if (quote == FAILED) {
        return FAILED;
      }
      fields.add(
          name,
          cursor.wasEscaped() ? decoded(text, from + 1, quote) : FieldList.span(from + 1, quote));
      return quote + 1;
    }
    if (first == '{' || first == '[') {
      return (first == '[' || staysText(name))
          ? containerAsText(name, text, from, to, depth + 1)
          : nested(name, text, from, to, depth + 1);
    }
    int end = cursor.skipScalar(text, from, to);
    if (end != FAILED) {
      if (JsonCursor.isNull(text, from, end)) {
        release(name);
      } else {
        fields.add(name, FieldList.span(from, end));
      }
    }
    return end;
  }

  private long decoded(byte[] text, int from, int to) {
    int valueStart = fields.buffer().length();
    JsonEscapes.decode(text, from, to, fields.buffer());
    return fields.spanSince(valueStart);
  }

  private boolean staysText(long name) {
    return FieldList.length(name) > MAX_PREFIX_BYTES
        || (preservedKeys.size() > 0
            && preservedKeys.find(fields.bytes(name), FieldList.from(name), FieldList.to(name))
                >= 0);
  }

  private int nested(long name, byte[] text, int from, int to, int depth) {
    if (cursor.isTooDeep(depth)) {
      return cursor.fail(JsonFault.TOO_DEEP, from, to);
    }
    int outer = prefix.length();
    prefix.append(fields.bytes(name), FieldList.from(name) + outer, FieldList.to(name));
    prefix.append('.');
    release(name);
    int end = object(text, from, to, depth);
    prefix.setLength(outer);
    return end;
  }

  /** Takes back the room of the latest name, which no field has. */
  private void release(long name) {
    if (name == fields.spanSince(FieldList.from(name))) {
      fields.buffer().setLength(FieldList.from(name));
    }
  }

  private int containerAsText(long name, byte[] text, int from, int to, int depth) {
    int end = cursor.skipContainer(text, from, to, depth);
    if (end == FAILED) {
      return FAILED;
    }
    if (cursor.wasSpaced()) {
      int valueStart = fields.buffer().length();
      cursor.appendCompact(text, from, end, fields.buffer());
      fields.add(name, fields.spanSince(valueStart));
    } else {
      fields.add(name, FieldList.span(from, end));
    }
    return end;
  }
}

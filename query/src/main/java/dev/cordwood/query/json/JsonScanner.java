package dev.cordwood.query.json;

import static dev.cordwood.query.json.JsonCursor.FAILED;
import static dev.cordwood.query.json.JsonCursor.skipSpace;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flattens a JSON object into fields. The keys of nested objects are joined with dots, strings are
 * decoded, {@code null} is left out, and numbers and booleans keep their spelling. An array, or an
 * object under a preserved key, becomes its own JSON text without the space between tokens.
 *
 * <p>A scanner serves one thread and allocates nothing once it has met the keys and its buffers
 * have grown.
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
  private final KnownKeys knownKeys = new KnownKeys();
  private int start;

  // What readKey found.
  private long keyName;
  private @Nullable KnownKey keyIfKnown;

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
    int at = skipSpace(text, from, to);
    return (at < to && text[at] == '{')
        ? object(knownKeys.root, text, at, to, 1)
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

  /**
   * Reads the value of {@code parent}, or with null that of the key that {@link #prefix} spells.
   */
  private int object(@Nullable KnownKey parent, byte[] text, int from, int to, int depth) {
    int at = skipSpace(text, from + 1, to);
    if (at < to && text[at] == '}') {
      return at + 1;
    }
    KnownKey previous = parent == null ? null : parent.start();
    while (true) {
      KnownKey key = previous == null ? null : previous.followerAt(text, at, to);
      long name;
      if (key != null) {
        name = key.name;
        at += key.length();
      } else {
        at = readKey(parent, text, at, to, depth);
        if (at == FAILED) {
          return FAILED;
        }
        name = keyName;
        key = keyIfKnown;
        if (previous != null && key != null) {
          previous.followedBy(key);
        }
      }
      previous = key;
      at = value(key, name, text, skipSpace(text, at, to), to, depth);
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

  /** Reads a key that was not foreseen, and returns the place after its colon. */
  private int readKey(@Nullable KnownKey parent, byte[] text, int from, int to, int depth) {
    if (from >= to || text[from] != '"') {
      return cursor.fail(JsonFault.NO_KEY, from, to);
    }
    int keyEnd = cursor.closingQuote(text, from + 1, to);
    if (keyEnd == FAILED) {
      return FAILED;
    }
    int colon = skipSpace(text, keyEnd + 1, to);
    if (colon >= to || text[colon] != ':') {
      return cursor.fail(JsonFault.NO_COLON, colon, to);
    }
    KnownKey key = parent == null ? null : knownKeys.find(parent, text, from, colon + 1);
    if (key == null) {
      if (parent != null) {
        spellPrefix(parent, depth);
      }
      keyName =
          (depth == 1 && !cursor.wasEscaped())
              ? FieldList.span(from + 1, keyEnd)
              : decodedName(text, from + 1, keyEnd);
      key = parent == null ? null : knownKeys.add(parent, text, from, colon + 1, keyName, fields);
    }
    keyName = key == null ? keyName : key.name;
    keyIfKnown = key;
    return colon + 1;
  }

  private void spellPrefix(KnownKey parent, int depth) {
    prefix.clear();
    if (depth > 1) {
      long name = parent.name;
      prefix.append(fields.bytes(name), FieldList.from(name), FieldList.to(name));
      prefix.append('.');
    }
  }

  private long decodedName(byte[] text, int from, int to) {
    ByteBuilder buffer = fields.buffer();
    int nameStart = buffer.length();
    buffer.append(prefix);
    JsonEscapes.decode(text, from, to, buffer);
    return fields.spanSince(nameStart);
  }

  private int value(@Nullable KnownKey key, long name, byte[] text, int from, int to, int depth) {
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
          : nested(key, name, text, from, to, depth + 1);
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

  private int nested(@Nullable KnownKey key, long name, byte[] text, int from, int to, int depth) {
    if (cursor.isTooDeep(depth)) {
      return cursor.fail(JsonFault.TOO_DEEP, from, to);
    }
    if (key != null) {
      return object(key, text, from, to, depth);
    }
    int outer = prefix.length();
    prefix.append(fields.bytes(name), FieldList.from(name) + outer, FieldList.to(name));
    prefix.append('.');
    release(name);
    int end = object(null, text, from, to, depth);
    prefix.setLength(outer);
    return end;
  }

  /** Takes back the room of the latest name, which no field has. */
  private void release(long name) {
    if (name == fields.spanSince(FieldList.from(name)) && !fields.isKept(name)) {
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

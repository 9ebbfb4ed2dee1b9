package dev.cordwood.query.stage;

import dev.cordwood.query.json.JsonCursor;
import dev.cordwood.query.json.JsonEscapes;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.JsonTemplates;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;

/**
 * Steps through the members and elements of JSON that may be cut short or malformed, so that what
 * comes before a flaw can be used. Steps return the next place, or {@link #FAILED}.
 */
final class JsonWalker {
  static final int FAILED = JsonCursor.FAILED;
  static final int MAX_DEPTH = 100;
  static final LineSyntax.Fault NO_OBJECT =
      new LineSyntax.Fault(LabelNames.JSON_ERROR, "the line is not a JSON object");
  static final LineSyntax.Fault MALFORMED =
      new LineSyntax.Fault(LabelNames.JSON_ERROR, "the line's JSON is malformed or cut short");

  /** Takes a member or element whose value starts at a place, and returns the place after it. */
  @FunctionalInterface
  interface Member {
    int visit(int at);
  }

  private final JsonCursor cursor = new JsonCursor(MAX_DEPTH);
  private byte[] text = {};
  private int end;

  /** The key of the member being visited, until the next step. */
  final Slice key = new Slice();

  /** What {@link #read} has read. */
  final Slice value = new Slice();

  /** Starts on a line, and gives the place of its first token. */
  int start(Slice line) {
    text = line.bytes();
    end = line.to();
    return JsonCursor.skipSpace(text, line.from(), end);
  }

  boolean is(int at, char token) {
    return at >= 0 && at < end && text[at] == token;
  }

  boolean isNull(int at) {
    return is(at, 'n') && is(at + 1, 'u');
  }

  /**
   * Visits the members of the object, or the elements of the array, that starts at {@code from}.
   */
  int each(int from, Member member) {
    boolean object = is(from, '{');
    char close = object ? '}' : ']';
    int at = space(from + 1);
    while (!is(at, close)) {
      if (object) {
        at = is(at, '"') ? space(string(at, key)) : FAILED;
        at = is(at, ':') ? space(at + 1) : FAILED;
      }
      at = (at == FAILED || at == end) ? FAILED : space(member.visit(at));
      if (is(at, ',')) {
        at = space(at + 1);
      } else if (!is(at, close)) {
        return FAILED;
      }
    }
    return at + 1;
  }

  /** Reads a string's content, or any other value as it is written. */
  int read(int from) {
    if (is(from, '"')) {
      return string(from, value);
    }
    int to =
        (is(from, '{') || is(from, '['))
            ? cursor.skipContainer(text, from, end, 1)
            : cursor.skipScalar(text, from, end);
    value.set(text, from, Math.max(from, to));
    return to;
  }

  private int string(int from, Slice into) {
    int quote = cursor.closingQuote(text, from + 1, end);
    if (quote == FAILED) {
      return FAILED;
    }
    into.set(text, from + 1, quote);
    if (cursor.wasEscaped()) {
      ByteBuilder decoded = into.scratch();
      JsonEscapes.decode(text, from + 1, quote, decoded);
      into.set(decoded);
    }
    return quote + 1;
  }

  private int space(int at) {
    return at == FAILED ? FAILED : JsonCursor.skipSpace(text, at, end);
  }

  /** As {@link LineSyntax#worksOnTemplate}, for a parser that wants an object. */
  static boolean worksOnTemplate(Slice template, boolean digitsInKeys) {
    byte first = template.isEmpty() ? 0 : template.bytes()[template.from()];
    return first != '['
        && first != '"'
        && !JsonCursor.isSpace(first)
        && JsonTemplates.keepsShape(template, digitsInKeys);
  }
}

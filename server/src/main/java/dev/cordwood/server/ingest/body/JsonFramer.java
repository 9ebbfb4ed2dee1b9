package dev.cordwood.server.ingest.body;

/**
 * Finds where a JSON record ends by counting brackets, in as many pieces as it arrives in. It also
 * decides where a broken record ends, so that one cut-off line does not swallow the next.
 */
final class JsonFramer {
  private boolean inArray;
  private boolean object;
  private int depth;
  private boolean inString;
  private boolean escaped;

  /** Whether the record's first line is a lone brace, so that it is known to have more lines. */
  private boolean indented;

  private boolean lineIsBlank;
  private int column;
  private int newlines;
  private byte lastToken;

  /** The record is complete unless other text follows on its line. */
  private boolean closed;

  /** The rest of the line belongs to a broken record. */
  private boolean skipsLine;

  void begin(byte first, boolean insideArray) {
    inArray = insideArray;
    object = first == '{';
    skipsLine = !object && !insideArray;
    depth = 0;
    newlines = 0;
    lastToken = 0;
    inString = false;
    escaped = false;
    indented = false;
    lineIsBlank = false;
    closed = false;
  }

  /** How many line ends the record has passed. */
  int newlines() {
    return newlines;
  }

  /** Whether a byte may follow a complete record on its line. */
  static boolean mayFollowRecord(byte next) {
    return next == '\n' || next == '{' || next == ',' || next == ']';
  }

  /** Takes the next bytes, and returns the place where the record ends, or -1 if it goes on. */
  int feed(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      byte next = bytes[at];
      if (next == '\n' ? endsAtNewline() : (!skipsLine && endsBefore(next))) {
        return at;
      }
    }
    return -1;
  }

  private boolean endsAtNewline() {
    indented |= newlines == 0 && depth == 1 && lastToken == '{';
    if (skipsLine || depth == 0 || (inString && !indented)) {
      return true;
    }
    newlines++;
    inString = false;
    escaped = false;
    lineIsBlank = true;
    column = 0;
    return false;
  }

  private boolean endsBefore(byte next) {
    if (inString) {
      inString = escaped || next != '"';
      escaped = !escaped && next == '\\';
      return false;
    }
    if (next == ' ' || next == '\t' || next == '\r') {
      column++;
      return false;
    }
    if (closed) {
      skipsLine = !mayFollowRecord(next);
      return !skipsLine;
    }
    if (lineIsBlank && startsAnotherRecord(next)) {
      return true;
    }
    if (inArray && depth == 0 && lastToken != 0 && (next == ',' || next == ']')) {
      return true;
    }
    lineIsBlank = false;
    lastToken = next;
    if (next == '"') {
      inString = true;
    } else if (next == '{' || next == '[') {
      depth++;
    } else if ((next == '}' || next == ']') && depth > 0) {
      closed = --depth == 0 && object;
    }
    return false;
  }

  private boolean startsAnotherRecord(byte first) {
    if (first == '{') {
      boolean valueExpected = lastToken == '[' || lastToken == ',' || lastToken == ':';
      return !valueExpected || (column == 0 && !indented);
    }
    return column == 0 && !indented && first != '"' && first != '}' && first != ']' && first != ',';
  }
}

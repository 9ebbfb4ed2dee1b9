package dev.cordwood.server.ingest.body;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON objects from a stream: one to a line, back to back, indented, or as the items of an
 * array. A record that is no object is refused, and reading goes on after it.
 */
public final class JsonRecords {
  private static final int UNKNOWN = -1;

  private final Window window;
  private final IngestLimits limits;
  private final LegacyText legacyText;
  private final Collection<String> preservedKeys;
  private final JsonFramer framer = new JsonFramer();
  private final Slice text = new Slice();
  private JsonScanner scanner;
  private @Nullable Refusal refusal;
  private long line;
  private long nextLine = 1;
  private boolean inArray;

  /** The place of the next newline in the window, or the window's end if it has none. */
  private int lineEnd = UNKNOWN;

  /** Whether all that is left of the line is ASCII, which no character set needs repaired. */
  private boolean asciiLine;

  public JsonRecords(
      Window window, IngestLimits limits, Collection<String> preservedKeys, LegacyText legacyText) {
    this.window = window;
    this.limits = limits;
    this.legacyText = legacyText;
    this.preservedKeys = preservedKeys;
    this.scanner = limits.newScanner(preservedKeys);
  }

  /** Moves to the next record, which has either {@link #fields} or a {@link #refusal}. */
  public boolean next() throws IOException {
    refusal = null;
    if (window.isLong(text)) {
      scanner = limits.newScanner(preservedKeys);
      text.set(text.scratch());
    }
    boolean found = skipToRecord();
    line = nextLine;
    if (!found) {
      refusal = inArray ? Refusal.malformed("the JSON array ends too early") : null;
      inArray = false;
      return refusal != null;
    }
    if (!readWithinLine()) {
      readFramed();
    }
    return true;
  }

  public FieldList fields() {
    return scanner.fields();
  }

  public @Nullable Refusal refusal() {
    return refusal;
  }

  /** The JSON of a record that has fields. */
  public Slice text() {
    return text;
  }

  /** The line on which the record starts, from 1. */
  public long line() {
    return line;
  }

  private boolean skipToRecord() throws IOException {
    while (window.length() > 0 || refill()) {
      byte next = window.bytes()[window.start()];
      if (next == '{') {
        return true;
      }
      int length = 1;
      if (next == '\n') {
        nextLine++;
      } else if (next == '[' && !inArray && opensArray()) {
        inArray = true;
      } else if (next == ']' && inArray) {
        inArray = false;
      } else if (next == (byte) 0xef && peek(1) == 0xbb && peek(2) == 0xbf) {
        // Files that were joined keep their byte-order marks.
        length = 3;
      } else if (!isBlank(next) && next != ',' && next != 0x1e) {
        return true;
      }
      window.consume(length);
    }
    return false;
  }

  private boolean refill() throws IOException {
    lineEnd = UNKNOWN;
    return window.fill();
  }

  private int peek(int offset) throws IOException {
    lineEnd = UNKNOWN;
    return window.peek(offset);
  }

  /** A text line such as {@code [INFO] started} opens no array. */
  private boolean opensArray() throws IOException {
    int offset = 1;
    while (offset < 1024 && (isBlank(peek(offset)) || peek(offset) == '\n')) {
      offset++;
    }
    return peek(offset) == '{' || peek(offset) == ']';
  }

  private static boolean isBlank(int b) {
    return b == ' ' || b == '\r' || b == '\t';
  }

  /** The usual case: a sound object whose line, or whose neighbour on it, has already arrived. */
  private boolean readWithinLine() {
    byte[] bytes = window.bytes();
    int from = window.start();
    if (lineEnd <= from) {
      findLineEnd(bytes, from, window.end());
    }
    int end = scanner.scanFirst(bytes, from, lineEnd);
    if (end < 0) {
      return false;
    }
    while (end < lineEnd && isBlank(bytes[end])) {
      end++;
    }
    if (end == window.end() || !JsonFramer.mayFollowRecord(bytes[end]) || isTooLong(end - from)) {
      return false;
    }
    text.set(bytes, from, end);
    window.consume(end - from);
    if (!asciiLine && legacyText.repair(text)) {
      scan();
    }
    return true;
  }

  private void findLineEnd(byte[] bytes, int from, int to) {
    int at = skipPlainWords(bytes, from, to);
    while (at < to && bytes[at] >= 0 && bytes[at] != '\n') {
      at++;
    }
    asciiLine = at == to || bytes[at] == '\n';
    int newline = asciiLine ? at : Bytes.indexOf(bytes, at, to, (byte) '\n');
    lineEnd = newline < 0 ? to : newline;
  }

  /** Passes ASCII other than newlines, short of the last few bytes of the range. */
  private static int skipPlainWords(byte[] bytes, int from, int to) {
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = Bytes.getLong(bytes, at);
      long marks = (word | ((word ^ ('\n' * Bytes.EACH_BYTE)) - Bytes.EACH_BYTE)) & Bytes.HIGH_BITS;
      if (marks != 0) {
        return at + (Long.numberOfTrailingZeros(marks) >>> 3);
      }
    }
    return at;
  }

  private boolean isTooLong(int length) {
    return length > limits.lineBytes();
  }

  private void readFramed() throws IOException {
    framer.begin(window.bytes()[window.start()], inArray);
    boolean tooLong = false;
    int length = 0;
    while (true) {
      int end = framer.feed(window.bytes(), window.start() + length, window.end());
      length = (end < 0 ? window.end() : end) - window.start();
      tooLong |= isTooLong(length);
      if (tooLong) {
        window.consume(length);
        length = 0;
      }
      if (end >= 0 || !refill()) {
        break;
      }
    }
    nextLine += framer.newlines();
    text.set(window.bytes(), window.start(), window.start() + length);
    window.consume(length);
    if (tooLong) {
      refusal = limits.tooLong();
    } else {
      legacyText.repair(text);
      scan();
    }
  }

  private void scan() {
    if (scanner.scan(text.bytes(), text.from(), text.to())) {
      return;
    }
    int at = text.from() + scanner.faultOffset();
    refusal =
        switch (scanner.fault()) {
          case TOO_DEEP -> limits.tooDeep();
          case TOO_MANY_FIELDS -> limits.tooManyFields();
          case CUT_OFF -> Refusal.malformed(scanner.fault().description());
          default ->
              Refusal.malformed(
                  "%s, at byte %d: %s"
                      .formatted(
                          scanner.fault().description(),
                          scanner.faultOffset() + 1,
                          Refusal.excerpt(text.bytes(), at, text.to())));
        };
  }
}

package dev.cordwood.server.ingest.journald;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.storage.bytes.Bytes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the journal's export format. A field is {@code NAME=value} on a line, or else a name on a
 * line, a length in eight bytes, that many bytes and a newline. A blank line ends an entry.
 */
final class JournalEntries {
  private static final int MAX_NAME_BYTES = 64;

  private final Window window;
  private final IngestLimits limits;
  private final FieldList fields = new FieldList();
  private @Nullable Refusal refusal;

  /** How much of the entry is in the window. The spans of its fields count from its start. */
  private int length;

  JournalEntries(Window window, IngestLimits limits) {
    this.window = window;
    this.limits = limits;
  }

  /** Moves to the next entry, which has either {@link #fields} or a {@link #refusal}. */
  boolean next() throws IOException {
    window.consume(length);
    length = 0;
    refusal = null;
    fields.clear();
    while (window.peek(0) == '\n') {
      window.consume(1);
    }
    if (window.length() == 0) {
      return false;
    }
    while (window.peek(length) >= 0 && window.peek(length) != '\n') {
      field();
    }
    // Only now has the window stopped moving.
    fields.rebase(window.bytes(), window.start());
    return true;
  }

  FieldList fields() {
    return fields;
  }

  @Nullable Refusal refusal() {
    return refusal;
  }

  private void field() throws IOException {
    int end = lineEnd();
    int base = window.start();
    int equals = Bytes.indexOf(window.bytes(), base + length, base + end, (byte) '=') - base;
    if (equals > length) {
      add(equals, equals + 1, end);
    } else if (end < window.length() && isName(base + length, base + end)) {
      end = binaryField(end);
    } else if (refusal == null) {
      refusal =
          Refusal.malformed(
              "expected NAME=value, not "
                  + Refusal.excerpt(window.bytes(), base + length, base + end));
    }
    length = Math.min(end + 1, window.length());
    if (refusal != null) {
      window.consume(length);
      length = 0;
    }
  }

  /**
   * The offset of the end of the current line, of which only the last part is kept if it is long.
   */
  private int lineEnd() throws IOException {
    for (int searched = length; ; ) {
      int newline =
          Bytes.indexOf(window.bytes(), window.start() + searched, window.end(), (byte) '\n');
      searched = newline < 0 ? window.length() : newline - window.start();
      if (searched > limits.lineBytes()) {
        refusal = limits.tooLong();
        // Enough stays to tell a name from the end of a long value.
        int dropped = Math.max(length, searched - MAX_NAME_BYTES - 1);
        window.consume(dropped);
        searched -= dropped;
        length = 0;
      }
      if (newline >= 0 || !window.fill()) {
        return searched;
      }
    }
  }

  private boolean isName(int from, int to) {
    for (int at = from; at < to; at++) {
      byte next = window.bytes()[at];
      if (next != '_' && (next < 'A' || next > 'Z') && (next < '0' || next > '9')) {
        return false;
      }
    }
    return to - from <= MAX_NAME_BYTES;
  }

  /** Returns the offset of the newline after the value. */
  private int binaryField(int nameEnd) throws IOException {
    String name =
        Refusal.excerpt(window.bytes(), window.start() + length, window.start() + nameEnd);
    int from = nameEnd + 1 + Long.BYTES;
    long size =
        window.require(from) ? Bytes.getLong(window.bytes(), window.start() + nameEnd + 1) : -1;
    boolean fits = size >= 0 && size <= limits.lineBytes() - from;
    int to = fits ? from + (int) size : 0;
    boolean arrived =
        fits ? window.require(to) : (size >= 0 && window.discard(from) && window.discard(size));
    if (!arrived || (window.peek(to) >= 0 && window.peek(to) != '\n')) {
      throw new BadBodyException("the binary field " + name + " is not as long as it says");
    }
    if (fits) {
      add(nameEnd, from, to);
    } else {
      refusal = limits.tooLong();
    }
    return to;
  }

  private void add(int nameEnd, int valueFrom, int valueTo) {
    if (refusal == null && fields.size() == limits.fields()) {
      refusal = limits.tooManyFields();
    }
    if (refusal == null) {
      fields.add(FieldList.span(length, nameEnd), FieldList.span(valueFrom, valueTo));
    }
  }
}

package dev.cordwood.server.importer;

import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Groups the lines of a text into entries: a line, and the indented lines and stack traces after
 * it. An entry without a time has that of the entry before it.
 */
final class TextEntries {
  /** A file that is indented throughout must not become one row. */
  private static final int MAX_JOINED_BYTES = 1 << 20;

  private final Lines lines;
  private final LineTimes times;
  private final boolean joins;
  private final StackTraces traces = new StackTraces();
  private final Slice message = new Slice();
  private long time = TimeReader.INVALID;
  private long line;

  /** Whether the reader stands on a line that is in no entry yet. */
  private boolean pending;

  private long pendingTime;
  private int blankLines;
  private @Nullable BadBodyException damage;

  TextEntries(Lines lines, LineTimes times, boolean joins) {
    this.lines = lines;
    this.times = times;
    this.joins = joins;
  }

  boolean next() throws IOException {
    if (line == 0) {
      advance();
    }
    if (!pending) {
      if (damage != null) {
        throw damage;
      }
      return false;
    }
    line = lines.number();
    pendingTime = pendingTime == TimeReader.INVALID ? times.find(lines.text(), line) : pendingTime;
    time = pendingTime == TimeReader.INVALID ? time : pendingTime;
    boolean indented = isIndented();
    traces.start(lines.text());
    ByteBuilder text = message.scratch();
    text.append(lines.text());
    for (advance(); pending && text.length() < MAX_JOINED_BYTES && continues(indented); advance()) {
      for (int i = 0; i <= blankLines; i++) {
        text.append('\n');
      }
      text.append(lines.text());
    }
    message.set(text);
    return true;
  }

  private boolean continues(boolean entryIsIndented) throws IOException {
    if (!joins) {
      return false;
    }
    if (isIndented()) {
      return !entryIsIndented;
    }
    pendingTime = times.find(lines.text(), lines.number());
    // An exception's message may mention a time, which does not make it a log line.
    return (pendingTime == TimeReader.INVALID || !times.wasLeading())
        && traces.continues(lines.text());
  }

  /** One space before a line with a time only pads its level, as log4j's " INFO" does. */
  private boolean isIndented() throws IOException {
    Slice text = lines.text();
    // The line is not blank, so something follows the space.
    boolean oneSpace = text.bytes()[text.from()] == ' ' && text.bytes()[text.from() + 1] > ' ';
    return oneSpace
        ? times.find(text, lines.number()) == TimeReader.INVALID
        : StackTraces.isIndented(text);
  }

  /** Moves to the next line that is not blank. */
  private void advance() throws IOException {
    pendingTime = TimeReader.INVALID;
    blankLines = 0;
    try {
      pending = lines.next();
      for (; pending && isBlank(lines.text()); pending = lines.next()) {
        blankLines++;
      }
    } catch (BadBodyException e) {
      // The entry in hand goes out first.
      damage = e;
      pending = false;
    }
  }

  private static boolean isBlank(Slice text) {
    for (int at = text.from(); at < text.to(); at++) {
      if (Byte.toUnsignedInt(text.bytes()[at]) > ' ') {
        return false;
      }
    }
    return true;
  }

  Slice message() {
    return message;
  }

  /** {@link TimeReader#INVALID} until a line has had a time. */
  long time() {
    return time;
  }

  long line() {
    return line;
  }
}

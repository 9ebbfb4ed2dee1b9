package dev.cordwood.server.importer;

import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;

/** The lines of a text, in UTF-8 and without their line ends. */
final class Lines {
  private final Window window;
  private final int maxBytes;
  private final LegacyText legacyText;
  private final Slice text = new Slice();
  private byte lineEnd;
  private long number;

  Lines(Window window, int maxBytes, LegacyText legacyText) {
    this.window = window;
    this.maxBytes = maxBytes;
    this.legacyText = legacyText;
  }

  boolean next() throws IOException {
    if (window.peek(0) < 0) {
      return false;
    }
    if (number++ == 0) {
      // Among other line ends, a lone CR only redraws a line.
      lineEnd = (find((byte) '\n', 0) < 0 && find((byte) '\r', 0) >= 0) ? (byte) '\r' : (byte) '\n';
    }
    int length = find(lineEnd, 0);
    while (length < 0) {
      int searched = window.length();
      if (searched > maxBytes) {
        throw new BadBodyException("line " + number + " is longer than " + maxBytes + " bytes");
      }
      length = window.fill() ? find(lineEnd, searched) : searched;
    }
    int end = window.start() + length;
    while (end > window.start() && window.bytes()[end - 1] == '\r') {
      end--;
    }
    text.set(window.bytes(), window.start(), end);
    window.consume(Math.min(length + 1, window.length()));
    legacyText.repair(text);
    return true;
  }

  private int find(byte wanted, int offset) {
    int at = Bytes.indexOf(window.bytes(), window.start() + offset, window.end(), wanted);
    return at < 0 ? -1 : at - window.start();
  }

  Slice text() {
    return text;
  }

  long number() {
    return number;
  }
}

package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;

/**
 * Cuts a stream or a datagram into messages. Each either follows its length and a space, or ends at
 * a newline or a zero byte; a sender may change from one to the other.
 */
final class SyslogFrames {
  private static final int MAX_LENGTH_DIGITS = 9;

  private final Window window;
  private final int maxBytes;
  private final boolean datagram;
  private final Slice message = new Slice();
  private boolean tooLong;

  SyslogFrames(Window window, int maxBytes, boolean datagram) {
    this.window = window;
    this.maxBytes = maxBytes;
    this.datagram = datagram;
  }

  boolean next() throws IOException {
    tooLong = false;
    message.set(message.scratch());
    while (isPadding(window.peek(0))) {
      window.consume(1);
    }
    if (window.length() == 0) {
      return false;
    }
    int digits = lengthDigits();
    if (digits > 0) {
      int length = (int) Digits.parse(window.bytes(), window.start(), window.start() + digits);
      window.consume(digits + 1);
      counted(length);
    } else {
      delimited();
    }
    return true;
  }

  Slice message() {
    return message;
  }

  /** Whether the message was passed over for its length. */
  boolean isTooLong() {
    return tooLong;
  }

  private static boolean isPadding(int b) {
    return b == '\n' || b == '\r' || b == 0;
  }

  /** A number is a length only if a header follows, since plain text may start with one too. */
  private int lengthDigits() throws IOException {
    int digits = 0;
    while (digits < MAX_LENGTH_DIGITS && Digits.isDigit(window.peek(digits))) {
      digits++;
    }
    if (digits == 0 || window.peek(digits) != ' ') {
      return 0;
    }
    boolean versioned =
        window.peek(digits + 1) == '1'
            && window.peek(digits + 2) == ' '
            && (window.peek(digits + 3) == '-' || Digits.isDigit(window.peek(digits + 3)));
    return (versioned || hasPriority(digits + 1)) ? digits : 0;
  }

  private boolean hasPriority(int offset) throws IOException {
    if (window.peek(offset) != '<') {
      return false;
    }
    int digits = 0;
    while (digits < 3 && Digits.isDigit(window.peek(offset + 1 + digits))) {
      digits++;
    }
    return digits > 0 && window.peek(offset + 1 + digits) == '>';
  }

  private void counted(int length) throws IOException {
    tooLong = length > maxBytes;
    if (tooLong) {
      window.discard(length);
    } else {
      take(window.require(length) ? length : window.length());
    }
  }

  private void delimited() throws IOException {
    // In a datagram, the lines after a header belong to it until the next header.
    boolean multiLine = datagram && hasPriority(0);
    int length = 0;
    while (true) {
      length = endOfLine(length);
      tooLong |= length > maxBytes;
      boolean ended = length < window.length();
      if (tooLong) {
        window.consume(length);
        length = 0;
      }
      if (ended ? (!multiLine || hasPriority(length + 1)) : !window.fill()) {
        break;
      }
      length += ended ? 1 : 0;
    }
    take(length);
  }

  private int endOfLine(int offset) {
    byte[] bytes = window.bytes();
    int at = window.start() + offset;
    while (at < window.end() && bytes[at] != '\n' && bytes[at] != 0) {
      at++;
    }
    return at - window.start();
  }

  private void take(int length) {
    int end = window.start() + length;
    while (end > window.start() && isPadding(window.bytes()[end - 1])) {
      end--;
    }
    message.set(window.bytes(), window.start(), end);
    window.consume(length);
  }
}

package dev.cordwood.query.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;

/** Reads what follows {@code CEF:}: seven values that each end in a bar, then key=value pairs. */
final class CommonEventFormat {
  private static final byte[][] HEADER =
      SyslogPriority.words(
          "cef.version cef.device_vendor cef.device_product cef.device_version"
              + " cef.device_event_class_id cef.name cef.severity");
  private static final byte[] EXTENSION = "cef.extension.".getBytes(UTF_8);

  private CommonEventFormat() {}

  /** Adds the fields, or adds none and returns false. */
  static boolean read(byte[] text, int from, int to, FieldList fields) {
    int size = fields.size();
    int at = from;
    for (byte[] name : HEADER) {
      int bar = unescaped('|', text, at, to);
      if (bar == to) {
        fields.truncate(size);
        return false;
      }
      fields.add(fields.copy(name), decode(text, at, bar, false, fields));
      at = bar + 1;
    }
    boolean read = extension(text, at, to, fields);
    if (!read) {
      fields.truncate(size);
    }
    return read;
  }

  private static boolean extension(byte[] text, int from, int to, FieldList fields) {
    int key = from;
    while (key < to && text[key] == ' ') {
      key++;
    }
    while (key < to) {
      int equals = unescaped('=', text, key, to);
      if (equals == to || fields.size() > SyslogParser.MAX_FIELDS) {
        return false;
      }
      int start = fields.buffer().length();
      fields.buffer().append(EXTENSION);
      fields.buffer().append(text, key, equals);
      long name = fields.spanSince(start);
      key = nextKey(text, equals + 1, to);
      fields.add(name, decode(text, equals + 1, key == to ? to : key - 1, true, fields));
    }
    return true;
  }

  /**
   * A value may have spaces, and an unescaped = too, as in a URL: a key is a word after a space.
   */
  private static int nextKey(byte[] text, int from, int to) {
    int word = -1;
    for (int at = from; at < to; at++) {
      byte next = text[at];
      if (next == ' ') {
        word = at + 1;
      } else if (next == '=' && word >= 0 && word < at) {
        return word;
      } else if (!Character.isLetterOrDigit(next) && "_.-[]".indexOf(next) < 0) {
        word = -1;
      }
    }
    return to;
  }

  private static int unescaped(char wanted, byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] != wanted) {
      at += text[at] == '\\' ? 2 : 1;
    }
    return Math.min(at, to);
  }

  private static long decode(byte[] text, int from, int to, boolean hasLineEnds, FieldList fields) {
    ByteBuilder out = fields.buffer();
    int start = out.length();
    for (int at = from; at < to; at++) {
      byte escaped = (text[at] == '\\' && at + 1 < to) ? text[at + 1] : 0;
      if (escaped == '\\' || escaped == '|' || escaped == '=') {
        out.append(text[++at]);
      } else if (hasLineEnds && (escaped == 'n' || escaped == 'r')) {
        out.append(text[++at] == 'n' ? '\n' : '\r');
      } else {
        out.append(text[at]);
      }
    }
    return fields.spanSince(start);
  }
}

package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;

/** Removes a terminal's control sequences, also those that are cut short. */
public final class AnsiColors {
  private static final byte[] INTRODUCER = {0x1b, '['};

  private AnsiColors() {}

  /** The span of a field's value without them. */
  public static long strip(FieldList fields, long value) {
    byte[] text = fields.bytes(value);
    if (Bytes.indexOf(text, FieldList.from(value), FieldList.to(value), INTRODUCER) < 0) {
      return value;
    }
    int start = fields.buffer().length();
    strip(text, FieldList.from(value), FieldList.to(value), fields.buffer());
    return fields.spanSince(start);
  }

  /** Appends the value without them. */
  public static void strip(Slice value, ByteBuilder out) {
    strip(value.bytes(), value.from(), value.to(), out);
  }

  private static void strip(byte[] text, int from, int to, ByteBuilder out) {
    int at = from;
    for (int start; (start = Bytes.indexOf(text, at, to, INTRODUCER)) >= 0; ) {
      out.append(text, at, start);
      int parametersEnd = skip(text, start + INTRODUCER.length, to, '0', '?');
      int last = skip(text, parametersEnd, to, ' ', '/');
      at = skip(text, last, Math.min(last + 1, to), '0', '~');
    }
    out.append(text, at, to);
  }

  private static int skip(byte[] text, int from, int to, char least, char greatest) {
    int at = from;
    while (at < to && text[at] >= least && text[at] <= greatest) {
      at++;
    }
    return at;
  }
}

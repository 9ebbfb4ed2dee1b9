package dev.cordwood.server.ingest.sink;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;

/** Removes a terminal's control sequences: ESC, a bracket, parameters and a final letter. */
final class AnsiColors {
  private static final byte[] START = {0x1b, '['};

  private AnsiColors() {}

  static long strip(FieldList fields, long value) {
    byte[] text = fields.bytes(value);
    int at = FieldList.from(value);
    int to = FieldList.to(value);
    int next = Bytes.indexOf(text, at, to, START);
    if (next < 0) {
      return value;
    }
    ByteBuilder out = fields.buffer();
    int start = out.length();
    while (next >= 0) {
      out.append(text, at, next);
      at = next + START.length;
      while (at < to && text[at] >= 0x20 && text[at] <= 0x3f) {
        at++;
      }
      at += (at < to && text[at] >= 0x40 && text[at] <= 0x7e) ? 1 : 0;
      next = Bytes.indexOf(text, at, to, START);
    }
    out.append(text, at, to);
    return fields.spanSince(start);
  }
}

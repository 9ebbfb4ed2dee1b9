package dev.cordwood.query.syslog;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.ByteBuilder;

/** Reads RFC 5424's elements, such as {@code [origin ip="192.0.2.9"]}, as {@code origin.ip}. */
final class StructuredData {
  // Each field repeats its element's id. The standard allows 32 bytes.
  private static final int MAX_ID_BYTES = 256;

  private StructuredData() {}

  /** Adds the fields and returns the place after them, or adds none and returns -1. */
  static int read(byte[] text, int from, int to, FieldList fields) {
    int size = fields.size();
    int at = from;
    while (at >= 0 && at < to && text[at] == '[') {
      at = element(text, at + 1, to, fields);
    }
    if (at < 0) {
      fields.truncate(size);
    }
    return at;
  }

  private static int element(byte[] text, int from, int to, FieldList fields) {
    int idEnd = nameEnd(text, from, to);
    if (idEnd == to || idEnd - from > MAX_ID_BYTES || fields.size() > SyslogParser.MAX_FIELDS) {
      return -1;
    }
    if (text[idEnd] == ']') {
      fields.add(FieldList.span(from, idEnd), FieldList.span(idEnd, idEnd));
      return idEnd == from ? -1 : idEnd + 1;
    }
    // Some devices leave out the id.
    idEnd = text[idEnd] == '=' ? from : idEnd;
    int at = idEnd;
    while (at >= 0 && at < to && fields.size() <= SyslogParser.MAX_FIELDS) {
      if (text[at] == ']') {
        return at + 1;
      }
      at = text[at] == ' ' ? at + 1 : parameter(text, from, idEnd, at, to, fields);
    }
    return -1;
  }

  private static int parameter(
      byte[] text, int idFrom, int idTo, int from, int to, FieldList fields) {
    int equals = nameEnd(text, from, to);
    if (equals == from || equals + 1 >= to || text[equals] != '=') {
      return -1;
    }
    ByteBuilder out = fields.buffer();
    int start = out.length();
    if (idFrom < idTo) {
      out.append(text, idFrom, idTo);
      out.append('.');
    }
    out.append(text, from, equals);
    long name = fields.spanSince(start);
    start = out.length();
    int at = equals + 1;
    if (text[at] == '"') {
      for (at++; at < to && text[at] != '"'; at++) {
        boolean escape = text[at] == '\\' && at + 1 < to && "\"\\]".indexOf(text[at + 1]) >= 0;
        at += escape ? 1 : 0;
        out.append(text[at]);
      }
      at++;
    } else {
      for (; at < to && text[at] != ' ' && text[at] != ']'; at++) {
        out.append(text[at]);
      }
    }
    fields.add(name, fields.spanSince(start));
    return at;
  }

  private static int nameEnd(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] != ' ' && text[at] != ']' && text[at] != '=') {
      at++;
    }
    return at;
  }
}

package dev.cordwood.query.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.value.FieldList;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import java.time.Clock;
import java.util.List;

/**
 * Splits a syslog message in the form of RFC 5424 or RFC 3164 into fields, and goes on into a
 * message in CEF or {@code @cee} JSON. It never fails: what it cannot read is the field {@code
 * message}. A parser serves one thread.
 */
public final class SyslogParser {
  /** A part of a message with more fields than this stays text. */
  static final int MAX_FIELDS = 5000;

  private static final byte[] FORMAT = bytes("format");
  private static final byte[] RFC5424 = bytes("rfc5424");
  private static final byte[] RFC3164 = bytes("rfc3164");
  private static final byte[] TIMESTAMP = bytes("timestamp");
  private static final byte[] HOSTNAME = bytes("hostname");
  private static final byte[] APP_NAME = bytes("app_name");
  private static final byte[] PROC_ID = bytes("proc_id");
  private static final byte[] MESSAGE = bytes("message");
  private static final byte[][] HEADER = {TIMESTAMP, HOSTNAME, APP_NAME, PROC_ID, bytes("msg_id")};
  private static final byte[] VERSION = bytes("1 ");
  private static final byte[] CEF = bytes("CEF:");
  private static final byte[] CEE = bytes("@cee:");
  private static final byte[] BYTE_ORDER_MARK = bytes("\ufeff");

  private final Clock clock;
  private final BsdTime bsdTime;
  private final JsonScanner json =
      new JsonScanner(List.of(), JsonScanner.DEFAULT_MAX_DEPTH, MAX_FIELDS);
  private final FieldList fields = new FieldList();
  private final FieldList.Visitor addField = fields::add;
  private byte[] text = {};
  private int to;
  private int timestampField;

  /** The clock gives the zone and the year of an RFC 3164 time, which has neither. */
  public SyslogParser(Clock clock) {
    this.clock = clock;
    this.bsdTime = new BsdTime(clock);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  /** The fields of the message, valid until the next call or a change to its text. */
  public FieldList parse(byte[] message, int from, int end) {
    text = message;
    to = end;
    timestampField = -1;
    fields.clear(message);
    int at = SyslogPriority.read(text, skip(BYTE_ORDER_MARK, from), to, fields);
    int header = skip(VERSION, at);
    boolean versioned =
        header > at && header < to && (text[header] == '-' || Digits.isDigit(text[header]));
    fields.add(fields.copy(FORMAT), fields.copy(versioned ? RFC5424 : RFC3164));
    int size = fields.size();
    int rest = versioned ? rfc5424(header) : rfc3164(at);
    if (rest < 0) {
      fields.truncate(size);
      timestampField = -1;
    }
    message(rest < 0 ? at : rest);
    return fields;
  }

  /** Which of the last message's fields is the {@code timestamp} of its header, or -1. */
  public int timestampField() {
    return timestampField;
  }

  /** Reads a header and returns where the message starts, or -1 if the header is not whole. */
  private int rfc5424(int from) {
    timestampField = fields.size();
    int at = from;
    for (byte[] name : HEADER) {
      if (at >= to) {
        return -1;
      }
      int end = wordEnd(at);
      add(name, at, end);
      at = end + 1;
    }
    if (at >= to) {
      return to;
    }
    boolean nil = text[at] == '-' && wordEnd(at) == at + 1;
    int end = nil ? at + 1 : StructuredData.read(text, at, to, fields);
    return end <= at ? at : skipSpace(end);
  }

  private int rfc3164(int from) {
    int start = skipSpace(from);
    int at = bsdTime.read(text, start, to);
    long time = bsdTime.nanos();
    if (at < 0) {
      at = wordEnd(start);
      time = Timestamps.parse(text, start, at, clock.getZone());
    }
    at += (at < to && text[at] == ':') ? 1 : 0;
    if (time == Timestamps.INVALID || (at < to && text[at] != ' ')) {
      return -1;
    }
    timestampField = fields.size();
    int printed = fields.buffer().length();
    Rfc3339.append(time, NumberColumn.TRIMMED, fields.buffer());
    long value = fields.spanSince(printed);
    fields.add(fields.copy(TIMESTAMP), value);
    at = skipSpace(at);
    int end = wordEnd(at);
    if (end < to && isHost(at, end)) {
      add(HOSTNAME, at, end);
      at = end + 1;
    }
    return tag(at);
  }

  /** A local sender puts the tag, as in {@code cron[7]:}, where others put their name. */
  private boolean isHost(int from, int end) {
    int colons = 0;
    boolean address = true;
    for (int at = from; at < end && text[at] != '%'; at++) {
      byte next = text[at];
      if (next == '[' && at > from) {
        return false;
      }
      colons += next == ':' ? 1 : 0;
      address &= Character.digit(next, 16) >= 0 || ":.[]".indexOf(next) >= 0;
    }
    return end > from && (colons == 0 ? text[end - 1] != ':' : (colons > 1 && address));
  }

  private int tag(int from) {
    int end = from;
    while (end < to && text[end] != '[' && text[end] != ':' && text[end] != ' ') {
      end++;
    }
    int close = (end < to && text[end] == '[') ? Bytes.indexOf(text, end, to, (byte) ']') : end;
    if (end == to || close < 0 || (end == from && close > end) || startsWith(CEE, from)) {
      return from;
    }
    add(APP_NAME, from, end);
    if (startsWith(CEF, from)) {
      return from;
    }
    if (close > end) {
      add(PROC_ID, end + 1, close);
      end = close + 1;
    }
    return skipSpace((end < to && text[end] == ':') ? end + 1 : end);
  }

  private void message(int start) {
    int from = skip(BYTE_ORDER_MARK, start);
    // Some senders put a space of their own before the message.
    int cookie = skipSpace(from);
    boolean parsed =
        (startsWith(CEF, cookie) && CommonEventFormat.read(text, cookie + CEF.length, to, fields))
            || (startsWith(CEE, cookie) && json.scan(text, cookie + CEE.length, to, addField));
    if (!parsed) {
      add(MESSAGE, from, to);
    }
  }

  private void add(byte[] name, int from, int end) {
    fields.add(fields.copy(name), FieldList.span(from, end));
  }

  private int wordEnd(int from) {
    int space = Bytes.indexOf(text, from, to, (byte) ' ');
    return space < 0 ? to : space;
  }

  private int skipSpace(int at) {
    return (at < to && text[at] == ' ') ? at + 1 : at;
  }

  private boolean startsWith(byte[] prefix, int at) {
    return to - at >= prefix.length
        && Bytes.equal(text, at, at + prefix.length, prefix, 0, prefix.length);
  }

  private int skip(byte[] prefix, int at) {
    return startsWith(prefix, at) ? at + prefix.length : at;
  }
}

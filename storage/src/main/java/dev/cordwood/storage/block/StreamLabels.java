package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;
import java.util.HexFormat;

/**
 * The text that identifies a stream, such as {@code {app="cart",host="h1"}}: labels in the byte
 * order of their names, without empty values. Values are quoted with backslash escapes. So is a
 * name that could not be read back otherwise.
 */
public final class StreamLabels {
  private static final String ESCAPED = "\"\\\u0007\b\f\n\r\t\u000b";
  private static final String ESCAPES = "\"\\abfnrtv";

  private final Slice name = new Slice();
  private final Slice value = new Slice();
  private byte[] text = {};
  private int at;
  private int end;

  /** Appends a label to {@code out}, which holds the opening brace and any labels before it. */
  public static void appendLabel(Slice name, Slice value, ByteBuilder out) {
    if (out.array()[out.length() - 1] != '{') {
      out.append(',');
    }
    if (isPlainName(name)) {
      out.append(name);
    } else {
      appendQuoted(name, out);
    }
    out.append('=');
    appendQuoted(value, out);
  }

  private static boolean isPlainName(Slice name) {
    for (int i = name.from(); i < name.to(); i++) {
      byte b = name.bytes()[i];
      if (b == '=' || b == '"' || (b >= 0 && b < ' ')) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  /** Appends the value in double quotes, with escapes for all that is not printable. */
  public static void appendQuoted(Slice value, ByteBuilder out) {
    byte[] bytes = value.bytes();
    out.append('"');
    int copied = value.from();
    for (int i = copied; i < value.to(); ) {
      byte b = bytes[i];
      if (b >= ' ' && b != '"' && b != '\\' && b != 0x7f) {
        i++;
        continue;
      }
      int codePoint = Utf8.codePointAt(bytes, i, value.to());
      int next = i + Utf8.width(codePoint);
      if (codePoint < 0x80 || !isPrintable(codePoint)) {
        out.append(bytes, copied, i);
        appendEscape(codePoint, b, out);
        copied = next;
      }
      i = next;
    }
    out.append(bytes, copied, value.to());
    out.append('"');
  }

  // Unassigned code points stay as they are, so that a newer Unicode renames no stream.
  private static boolean isPrintable(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.PRIVATE_USE,
          Character.SPACE_SEPARATOR,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      default -> true;
    };
  }

  private static void appendEscape(int codePoint, byte firstByte, ByteBuilder out) {
    HexFormat hex = HexFormat.of();
    int named = codePoint == Utf8.MALFORMED ? -1 : ESCAPED.indexOf(codePoint);
    out.append('\\');
    if (named >= 0) {
      out.append(ESCAPES.charAt(named));
    } else if (codePoint < 0x80) {
      out.append("x" + hex.toHexDigits(firstByte));
    } else if (codePoint < 0x10000) {
      out.append("u" + hex.toHexDigits((char) codePoint));
    } else {
      out.append("U" + hex.toHexDigits(codePoint));
    }
  }

  /** Starts to read the labels of a stream. Text in any other form has none from its flaw on. */
  public void reset(Slice stream) {
    text = stream.bytes();
    end = stream.to() - 1;
    boolean braced = stream.length() >= 2 && text[stream.from()] == '{' && text[end] == '}';
    at = braced ? stream.from() + 1 : end;
  }

  /** Moves to the next label, if there is one. */
  public boolean next() {
    if (at < end && readName() && at < end && text[at++] == '=' && readQuoted(value)) {
      at = at < end && text[at] == ',' ? at + 1 : end;
      return true;
    }
    at = end;
    return false;
  }

  public Slice name() {
    return name;
  }

  public Slice value() {
    return value;
  }

  private boolean readName() {
    if (text[at] == '"') {
      return readQuoted(name);
    }
    int start = at;
    while (at < end && text[at] != '=') {
      at++;
    }
    name.set(text, start, at);
    return true;
  }

  private boolean readQuoted(Slice into) {
    if (at == end || text[at++] != '"') {
      return false;
    }
    int start = at;
    while (at < end && text[at] != '"' && text[at] != '\\') {
      at++;
    }
    into.set(text, start, at);
    if (at < end && text[at] == '\\') {
      ByteBuilder unescaped = into.scratch();
      unescaped.append(text, start, at);
      while (at < end && text[at] != '"') {
        if (text[at++] != '\\') {
          unescaped.append(text[at - 1]);
        } else if (!readEscape(unescaped)) {
          return false;
        }
      }
      into.set(unescaped);
    }
    return at++ < end;
  }

  private boolean readEscape(ByteBuilder out) {
    int kind = at < end ? text[at++] : 0;
    int named = ESCAPES.indexOf(kind);
    if (named >= 0) {
      out.append(ESCAPED.charAt(named));
      return true;
    }
    int digits = kind == 'x' ? 2 : kind == 'u' ? 4 : kind == 'U' ? 8 : 0;
    if (digits == 0 || at + digits > end) {
      return false;
    }
    long code = 0;
    for (int i = 0; i < digits; i++) {
      if (!HexFormat.isHexDigit(text[at])) {
        return false;
      }
      code = code << 4 | HexFormat.fromHexDigit(text[at++]);
    }
    if (kind == 'x') {
      out.append((int) code);
    } else if (code <= Character.MAX_CODE_POINT) {
      out.appendCodePoint((int) code);
    }
    return code <= Character.MAX_CODE_POINT;
  }
}

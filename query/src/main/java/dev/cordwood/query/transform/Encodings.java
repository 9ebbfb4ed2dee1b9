package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.token.Templates;
import java.util.Base64;
import java.util.HexFormat;

/** URL, hex and Base64 encoding of bytes. What cannot be decoded stays as it is. */
final class Encodings {
  private static final byte[] HEX = "0123456789ABCDEF".getBytes(UTF_8);

  private Encodings() {}

  static void urlEncode(Slice value, ByteBuilder out) {
    for (int at = value.from(); at < value.to(); at++) {
      byte b = value.bytes()[at];
      if (Templates.isSegmentByte(b) || b == '-' || b == '_' || b == '.') {
        out.append(b);
      } else if (b == ' ') {
        out.append('+');
      } else {
        out.append('%');
        appendHex(b, out);
      }
    }
  }

  static void urlDecode(Slice value, ByteBuilder out) {
    byte[] bytes = value.bytes();
    for (int at = value.from(); at < value.to(); ) {
      int decoded = bytes[at] == '%' ? hexPair(bytes, at + 1, value.to()) : -1;
      if (decoded >= 0) {
        out.append(decoded);
        at += 3;
      } else {
        out.append(bytes[at] == '+' ? ' ' : bytes[at]);
        at++;
      }
    }
  }

  static void hexEncode(Slice value, ByteBuilder out) {
    for (int at = value.from(); at < value.to(); at++) {
      appendHex(value.bytes()[at], out);
    }
  }

  static void hexDecode(Slice value, ByteBuilder out) {
    for (int at = value.from(); at < value.to(); at += 2) {
      int decoded = hexPair(value.bytes(), at, value.to());
      if (decoded >= 0) {
        out.append(decoded);
      } else {
        out.append(value.bytes(), at, Math.min(at + 2, value.to()));
      }
    }
  }

  static void base64Encode(Slice value, ByteBuilder out) {
    out.append(Base64.getEncoder().encode(value.toArray()));
  }

  static void base64Decode(Slice value, ByteBuilder out) {
    if (isBase64(value)) {
      out.append(Base64.getMimeDecoder().decode(value.toArray()));
    } else {
      out.append(value);
    }
  }

  /** Appends the low eight bits as two digits. */
  static void appendHex(int bits, ByteBuilder out) {
    out.append(HEX[(bits >> 4) & 15]);
    out.append(HEX[bits & 15]);
  }

  private static int hexPair(byte[] bytes, int at, int to) {
    return (to - at >= 2 && HexFormat.isHexDigit(bytes[at]) && HexFormat.isHexDigit(bytes[at + 1]))
        ? (HexFormat.fromHexDigit(bytes[at]) << 4) | HexFormat.fromHexDigit(bytes[at + 1])
        : -1;
  }

  /** Whether it is padded Base64, perhaps in lines. The decoder would take more, or throw. */
  private static boolean isBase64(Slice value) {
    int digits = 0;
    int padding = 0;
    for (int at = value.from(); at < value.to(); at++) {
      byte b = value.bytes()[at];
      if (b == '=') {
        padding++;
      } else if (padding == 0 && (Templates.isSegmentByte(b) || b == '+' || b == '/')) {
        digits++;
      } else if ((b != '\r' && b != '\n') || (padding == 1 && digits % 4 == 2)) {
        return false;
      }
    }
    return padding <= 2 && (digits + padding) % 4 == 0;
  }
}

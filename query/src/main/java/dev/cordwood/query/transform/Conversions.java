package dev.cordwood.query.transform;

import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import java.util.HexFormat;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The conversions of {@code format}. A value that one cannot read comes through unchanged. */
final class Conversions {
  private static final int HEX_DIGITS_OF_LONG = 16;
  private static final long LAST_IPV4 = 0xffff_ffffL;

  /** The whole number that was read last, as an unsigned one. */
  private long number;

  private Conversions() {}

  /** A conversion for one thread, or null if there is nothing to convert. */
  static Compute.@Nullable OfValue of(TextPattern.Conversion conversion) {
    return switch (conversion) {
      case NONE, PLAIN -> null;
      case Q -> JsonText::appendEmbedded;
      case UC -> (value, out) -> mapCharacters(value, Character::toUpperCase, out);
      case LC -> (value, out) -> mapCharacters(value, Character::toLowerCase, out);
      case URLENCODE -> Encodings::urlEncode;
      case URLDECODE -> Encodings::urlDecode;
      case HEXENCODE -> Encodings::hexEncode;
      case HEXDECODE -> Encodings::hexDecode;
      case BASE64ENCODE -> Encodings::base64Encode;
      case BASE64DECODE -> Encodings::base64Decode;
      case HEXNUMENCODE -> new Conversions()::hexNumber;
      case HEXNUMDECODE -> Conversions::decimalNumber;
      case TIME -> Conversions::time;
      case DURATION -> new Conversions()::duration;
      case DURATION_SECONDS -> Conversions::seconds;
      case IPV4 -> new Conversions()::address;
    };
  }

  private static void mapCharacters(Slice value, IntUnaryOperator mapping, ByteBuilder out) {
    byte[] bytes = value.bytes();
    for (int at = value.from(); at < value.to(); ) {
      if (bytes[at] >= 0) {
        out.append(mapping.applyAsInt(bytes[at++]));
        continue;
      }
      int codePoint = Utf8.codePointAt(bytes, at, value.to());
      if (codePoint == Utf8.MALFORMED) {
        out.append(bytes[at]);
      } else {
        out.appendCodePoint(mapping.applyAsInt(codePoint));
      }
      at += Utf8.width(codePoint);
    }
  }

  private static void time(Slice value, ByteBuilder out) {
    long nanos = Timestamps.parseUnix(value.bytes(), value.from(), value.to());
    if (nanos == Timestamps.INVALID) {
      out.append(value);
    } else {
      Rfc3339.append(nanos, NumberColumn.TRIMMED, out);
    }
  }

  private static void seconds(Slice value, ByteBuilder out) {
    long nanos = Durations.parse(value.bytes(), value.from(), value.to());
    if (nanos == Durations.INVALID) {
      out.append(value);
    } else {
      Durations.appendSeconds(nanos, out);
    }
  }

  private void duration(Slice value, ByteBuilder out) {
    boolean negative = !value.isEmpty() && value.bytes()[value.from()] == '-';
    if (readUnsigned(value, negative ? 1 : 0) && number >= 0) {
      Durations.append(negative ? -number : number, out);
    } else {
      out.append(value);
    }
  }

  private void address(Slice value, ByteBuilder out) {
    if (readUnsigned(value, 0) && number >= 0 && number <= LAST_IPV4) {
      Ipv4.append(number, out);
    } else {
      out.append(value);
    }
  }

  private void hexNumber(Slice value, ByteBuilder out) {
    if (!readUnsigned(value, 0)) {
      out.append(value);
      return;
    }
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      Encodings.appendHex((int) (number >>> shift), out);
    }
  }

  private static void decimalNumber(Slice value, ByteBuilder out) {
    long number = 0;
    for (int at = value.from(); at < value.to(); at++) {
      if (value.length() > HEX_DIGITS_OF_LONG || !HexFormat.isHexDigit(value.bytes()[at])) {
        out.append(value);
        return;
      }
      number = (number << 4) | HexFormat.fromHexDigit(value.bytes()[at]);
    }
    if (number < 0) {
      Digits.append(Long.divideUnsigned(number, 10), out);
      number = Long.remainderUnsigned(number, 10);
    }
    Digits.append(number, out);
  }

  /**
   * Reads up to 64 bits from digits and underscores with no leading zero, after {@code skipped}
   * bytes.
   */
  private boolean readUnsigned(Slice value, int skipped) {
    byte[] bytes = value.bytes();
    int from = value.from() + skipped;
    if (from == value.to() || bytes[from] == '_' || (bytes[from] == '0' && value.to() - from > 1)) {
      return false;
    }
    number = 0;
    for (int at = from; at < value.to(); at++) {
      if (bytes[at] != '_') {
        long next = 10 * number + (bytes[at] - '0');
        if (!Digits.isDigit(bytes[at])
            || Math.unsignedMultiplyHigh(number, 10) != 0
            || Long.compareUnsigned(next, 10 * number) < 0) {
          return false;
        }
        number = next;
      }
    }
    return true;
  }
}

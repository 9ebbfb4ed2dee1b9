package dev.cordwood.query.value;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.time.ZoneId;
import java.util.Map;

/**
 * Reads values as numbers and holds the last one, as a {@link Numeral} does, without creating
 * objects. Each of the three ways to read accepts all that the one before does. One thread uses it.
 */
public final class NumberReader {
  private static final long K = 1_000;
  private static final Units SIZES =
      new Units(
          Map.ofEntries(
              Map.entry("", 1L),
              Map.entry("B", 1L),
              Map.entry("K", K),
              Map.entry("KB", K),
              Map.entry("Ki", 1L << 10),
              Map.entry("KiB", 1L << 10),
              Map.entry("M", K * K),
              Map.entry("MB", K * K),
              Map.entry("Mi", 1L << 20),
              Map.entry("MiB", 1L << 20),
              Map.entry("G", K * K * K),
              Map.entry("GB", K * K * K),
              Map.entry("Gi", 1L << 30),
              Map.entry("GiB", 1L << 30),
              Map.entry("T", K * K * K * K),
              Map.entry("TB", K * K * K * K),
              Map.entry("Ti", 1L << 40),
              Map.entry("TiB", 1L << 40)));

  /** This many digits always fit the 53 bits of a double. */
  private static final int EXACT_DIGITS = 15;

  private final ZoneId zone;
  private final ByteBuilder digits = new ByteBuilder(0);
  private double rounded;
  private int remainder;

  /** Times that name no zone are in the server's. */
  public NumberReader() {
    this(ZoneId.systemDefault());
  }

  public NumberReader(ZoneId zone) {
    this.zone = zone;
  }

  /** Reads {@code -1_234.5}: no plus, exponent, unit or leading zero. Buckets use this. */
  public boolean readDecimal(byte[] bytes, int from, int to) {
    int start = from < to && bytes[from] == '-' ? from + 1 : from;
    if (start == to
        || !Digits.isDigit(bytes[start])
        || bytes[to - 1] == '.'
        || (bytes[start] == '0' && start + 1 < to && bytes[start + 1] != '.')) {
      return false;
    }
    return readUnsigned(bytes, start, to, start > from, false);
  }

  /**
   * Also reads {@code +5}, {@code 007}, {@code .5}, {@code 1e3}, {@code 0xFF}, {@code 0o17}, {@code
   * 0b101}, {@code inf}, sizes such as {@code 1KiB} and durations, as nanoseconds. Sums, averages,
   * histograms and {@link ValueOrder} use this.
   */
  public boolean readNumber(byte[] bytes, int from, int to) {
    if (from == to) {
      return false;
    }
    boolean negative = bytes[from] == '-';
    int start = negative || bytes[from] == '+' ? from + 1 : from;
    if (start == to) {
      return false;
    }
    if (!Digits.isDigit(bytes[start]) && bytes[start] != '.') {
      return isInfinity(bytes, start, to)
          && set(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY, 0);
    }
    return readUnsigned(bytes, start, to, negative, true)
        || readWithRadix(bytes, start, to, negative)
        || setIfValid(Durations.parse(bytes, from, to))
        || setIfValid(SIZES.parse(bytes, from, to));
  }

  /**
   * Also reads RFC 3339 times, as nanoseconds, IPv4 addresses, and the lone {@code -} that access
   * logs write for zero. Range filters, comparisons of fields and {@code math} use this.
   */
  public boolean readOperand(byte[] bytes, int from, int to) {
    if (readNumber(bytes, from, to) || setIfValid(Timestamps.parse(bytes, from, to, zone))) {
      return true;
    }
    if (to - from == 1 && bytes[from] == '-') {
      return set(0, 0);
    }
    long address = Addresses.parseIpv4(bytes, from, to);
    return address >= 0 && setIfValid(address);
  }

  public boolean readDecimal(Slice value) {
    return readDecimal(value.bytes(), value.from(), value.to());
  }

  public boolean readNumber(Slice value) {
    return readNumber(value.bytes(), value.from(), value.to());
  }

  public boolean readOperand(Slice value) {
    return readOperand(value.bytes(), value.from(), value.to());
  }

  /** The nearest double to the number that was read last. It is never NaN. */
  public double toDouble() {
    return rounded;
  }

  /** Whether the number is whole and a long holds it. */
  public boolean isLong() {
    return Numeral.isLong(rounded, remainder);
  }

  /** The number without its fraction, or the nearest long. */
  public long toLong() {
    return isLong() ? Numeral.wrap(rounded) + remainder : (long) rounded;
  }

  public Numeral toNumeral() {
    return new Numeral(rounded, remainder);
  }

  public int compareToNumeral(Numeral other) {
    return Numeral.compare(rounded, remainder, other.rounded(), other.remainder());
  }

  public int compareToReader(NumberReader other) {
    return Numeral.compare(rounded, remainder, other.rounded, other.remainder);
  }

  private boolean readUnsigned(
      byte[] bytes, int from, int to, boolean negative, boolean allowExponent) {
    long mantissa = 0;
    int count = 0;
    int countAtPoint = -1;
    int at = from;
    for (; at < to; at++) {
      int b = bytes[at];
      if (Digits.isDigit(b)) {
        mantissa = mantissa * 10 + (b - '0');
        count++;
      } else if (b == '.' && countAtPoint < 0) {
        countAtPoint = count;
      } else if (b != '_') {
        break;
      }
    }
    if (count == 0 || (at < to && !(allowExponent && isExponent(bytes, at, to)))) {
      return false;
    }
    if (at == to && count <= EXACT_DIGITS) {
      // Both operands are exact, so the quotient is rounded correctly.
      double value =
          countAtPoint < 0 ? mantissa : mantissa / (double) Digits.powerOfTen(count - countAtPoint);
      return set(negative ? -value : value, 0);
    }
    if (countAtPoint < 0 && at == to && readWhole(bytes, from, to, 10, negative)) {
      return true;
    }
    digits.clear();
    for (int i = from; i < to; i++) {
      if (bytes[i] != '_') {
        digits.append(bytes[i]);
      }
    }
    double value = JavaDoubleParser.parseDouble(digits.array(), 0, digits.length());
    return Double.isFinite(value) && set(negative ? -value : value, 0);
  }

  private static boolean isExponent(byte[] bytes, int from, int to) {
    int at =
        from + 1 < to && (bytes[from + 1] == '-' || bytes[from + 1] == '+') ? from + 2 : from + 1;
    return (bytes[from] | 0x20) == 'e' && Digits.parse(bytes, at, to) >= 0;
  }

  private static boolean isInfinity(byte[] bytes, int from, int to) {
    return to - from == 3
        && (bytes[from] | 0x20) == 'i'
        && (bytes[from + 1] | 0x20) == 'n'
        && (bytes[from + 2] | 0x20) == 'f';
  }

  private boolean readWithRadix(byte[] bytes, int from, int to, boolean negative) {
    if (to - from < 3 || bytes[from] != '0' || bytes[to - 1] == '_') {
      return false;
    }
    int letter = bytes[from + 1] | 0x20;
    int radix = letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
    return radix > 0 && readWhole(bytes, from + 2, to, radix, negative);
  }

  /** Reads a magnitude of up to 64 bits exactly. */
  private boolean readWhole(byte[] bytes, int from, int to, int radix, boolean negative) {
    long magnitude = 0;
    for (int at = from; at < to; at++) {
      if (bytes[at] == '_') {
        continue;
      }
      int digit = bytes[at] < 0 ? -1 : Character.digit(bytes[at], radix);
      long next = magnitude * radix + digit;
      if (digit < 0
          || Math.unsignedMultiplyHigh(magnitude, radix) != 0
          || Long.compareUnsigned(next, digit) < 0) {
        return false;
      }
      magnitude = next;
    }
    // Halving with a sticky low bit rounds an unsigned number just once.
    double value =
        magnitude >= 0 ? (double) magnitude : 2.0 * (double) (magnitude >>> 1 | (magnitude & 1));
    int lost = (int) (magnitude - Numeral.wrap(value));
    return negative ? set(-value, -lost) : set(value, lost);
  }

  private boolean setIfValid(long value) {
    return value != Long.MIN_VALUE && set((double) value, Numeral.remainderOf(value));
  }

  private boolean set(double newRounded, int newRemainder) {
    rounded = newRounded;
    remainder = newRemainder;
    return true;
  }
}

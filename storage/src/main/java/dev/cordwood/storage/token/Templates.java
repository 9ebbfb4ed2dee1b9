package dev.cordwood.storage.token;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import java.util.Arrays;

/**
 * Splits text into a template and variables. These rules are part of the storage format, because
 * token filters and searches in templates rely on them.
 *
 * <p>A <i>segment</i> is a maximal run of ASCII letters and digits. One without a digit stays in
 * the template, as does every other byte. One with a digit is split by its own content alone,
 * whatever its neighbours and its case:
 *
 * <ul>
 *   <li>If it has one run of digits that fits a long and does not look like a hash (four or more
 *       hex digits, some of them letters), the run becomes a {@link #NUMBER} and the letters stay:
 *       {@code 12ms} gives {@code 0ms}. So do both runs of {@code 05T10Z}, from the middle of a
 *       timestamp.
 *   <li>Otherwise the whole segment is a word variable: {@link #HEX_WORD} if it is all lower-case
 *       hex, else {@link #OTHER_WORD}.
 * </ul>
 *
 * <p>So every digit of a template is a placeholder, and stands for one or more letters and digits,
 * at least one of them a digit. A phrase that has no digit and is bounded like a word is therefore
 * in a value exactly if it is in the value's template.
 */
public final class Templates {
  public static final byte NUMBER = '0';
  public static final byte HEX_WORD = '1';
  public static final byte OTHER_WORD = '2';

  private static final int DIGIT = 1;
  private static final int LOWER_HEX = 2;
  private static final int UPPER_HEX = 4;
  private static final int NOT_HEX = 8;
  private static final int SHORTEST_HASH = 4;
  private static final byte[] CLASSES = new byte[256];

  static {
    for (int c = 0; c < 26; c++) {
      CLASSES['a' + c] = (byte) (c < 6 ? LOWER_HEX : NOT_HEX);
      CLASSES['A' + c] = (byte) (c < 6 ? UPPER_HEX : NOT_HEX);
    }
    for (int c = '0'; c <= '9'; c++) {
      CLASSES[c] = DIGIT;
    }
  }

  /** Receives the variables of a text, in order. */
  public interface VariableSink {
    void number(long value, int digits);

    void word(byte placeholder, byte[] bytes, int from, int to);
  }

  private static final VariableSink IGNORE =
      new VariableSink() {
        @Override
        public void number(long value, int digits) {}

        @Override
        public void word(byte placeholder, byte[] bytes, int from, int to) {}
      };

  private Templates() {}

  public static boolean isSegmentByte(byte b) {
    return CLASSES[b & 0xff] != 0;
  }

  /** Appends the template of the text. */
  public static void appendTemplate(byte[] bytes, int from, int to, ByteBuilder template) {
    split(bytes, from, to, template, IGNORE);
  }

  /** Appends the template of the text, and hands over its variables. */
  public static void split(
      byte[] bytes, int from, int to, ByteBuilder template, VariableSink variables) {
    int copied = from;
    for (int digit = nextDigit(bytes, from, to); digit < to; digit = nextDigit(bytes, copied, to)) {
      int start = digit;
      int classes = 0;
      while (start > copied && isSegmentByte(bytes[start - 1])) {
        classes |= CLASSES[bytes[--start] & 0xff];
      }
      int digitsEnd = digit;
      long number = 0;
      while (digitsEnd < to && Digits.isDigit(bytes[digitsEnd])) {
        number = number * 10 + (bytes[digitsEnd++] - '0');
      }
      int end = digitsEnd;
      while (end < to && isSegmentByte(bytes[end])) {
        classes |= CLASSES[bytes[end++] & 0xff];
      }
      boolean fits = digitsEnd - digit <= 19 && number >= 0;
      boolean hashLike = classes != 0 && (classes & NOT_HEX) == 0 && end - start >= SHORTEST_HASH;
      if (fits && !hashLike && (classes & DIGIT) == 0) {
        template.append(bytes, copied, digit);
        template.append(NUMBER);
        variables.number(number, digitsEnd - digit);
        // The letters after the digits have no digit, so the search can resume before them.
        copied = digitsEnd;
      } else if (start == digit && isDayAndHour(bytes, start, digitsEnd, end)) {
        template.append(bytes, copied, digit);
        template.append(NUMBER);
        template.append(bytes[digitsEnd]);
        template.append(NUMBER);
        variables.number(number, 2);
        variables.number(Digits.parse(bytes, digitsEnd + 1, digitsEnd + 3), 2);
        copied = digitsEnd + 3;
      } else {
        byte placeholder = (classes & (UPPER_HEX | NOT_HEX)) == 0 ? HEX_WORD : OTHER_WORD;
        template.append(bytes, copied, start);
        template.append(placeholder);
        variables.word(placeholder, bytes, start, end);
        copied = end;
      }
    }
    template.append(bytes, copied, to);
  }

  private static boolean isDayAndHour(byte[] bytes, int start, int digitsEnd, int end) {
    return digitsEnd - start == 2
        && (end - start == 5 || (end - start == 6 && (bytes[end - 1] | 0x20) == 'z'))
        && (bytes[digitsEnd] | 0x20) == 't'
        && Digits.isDigit(bytes[digitsEnd + 1])
        && Digits.isDigit(bytes[digitsEnd + 2]);
  }

  /** The place of the first digit (in a template: placeholder) of the range, or {@code to}. */
  public static int nextDigit(byte[] bytes, int from, int to) {
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long digits = digitBits(Bytes.getLong(bytes, at));
      if (digits != 0) {
        return at + (Long.numberOfTrailingZeros(digits) >>> 3);
      }
    }

    while (at < to && !Digits.isDigit(bytes[at])) {
      at++;
    }
    return at;
  }

  /** The places of all digits before {@code end}, and after them {@code end} itself. */
  public static int[] findDigits(byte[] bytes, int end, int expected) {
    int[] places = new int[expected + 2 * Long.BYTES];
    int count = 0;
    for (int at = 0; at < end; at += Long.BYTES) {
      if (count + Long.BYTES >= places.length) {
        places = Arrays.copyOf(places, 2 * places.length);
      }
      long digits =
          digitBits(
              at <= end - Long.BYTES
                  ? Bytes.getLong(bytes, at)
                  : Bytes.getPartialLong(bytes, at, end));
      // Most words have at most one, which is stored without a branch.
      do {
        places[count] = at + (Long.numberOfTrailingZeros(digits) >>> 3);
        count += Long.signum(digits >>> 1);
        digits &= digits - 1;
      } while (digits != 0);
    }
    places[count] = end;
    return places;
  }

  /** Sets the top bit of exactly those bytes that are digits. */
  private static long digitBits(long bytes) {
    long word = bytes ^ ('0' * Bytes.EACH_BYTE);
    return ~(((word & ~Bytes.HIGH_BITS) + 0x76 * Bytes.EACH_BYTE) | word) & Bytes.HIGH_BITS;
  }

  /** A set of bits for the letters (in either case) and digits of a segment. */
  public static long alphabet(byte[] bytes, int from, int to) {
    long alphabet = 0;
    for (int at = from; at < to; at++) {
      alphabet |= 1L << (bytes[at] > '9' ? bytes[at] & 0x1f : bytes[at] & 0x3f);
    }
    return alphabet;
  }
}

package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;

/** The longs of a {@link NumberColumn} that can match a test, both ends included. */
record NumberSpan(long min, long max, Fit fit) {
  static final NumberSpan EMPTY = new NumberSpan(1, 0, Fit.EXACT);

  private static final int LONGEST_DECIMAL = 40;

  enum Fit {
    /** Every value in the span matches. */
    EXACT,
    /** It depends on how the value is spelt. */
    CANDIDATES,
    /** Likewise, and the span applies to the value without its sign. */
    MAGNITUDES
  }

  /** The values that may be spelt exactly so. */
  static NumberSpan ofSpelling(byte[] text, NumberColumn.Kind kind, int scale) {
    return switch (kind) {
      case DECIMAL -> ofDecimal(text, scale);
      case IPV4 -> only(Ipv4.parse(text, 0, text.length), Fit.EXACT);
      case TIME -> only(Rfc3339.parse(text, 0, text.length), Fit.CANDIDATES);
    };
  }

  static NumberSpan only(long value, Fit fit) {
    return new NumberSpan(value, value, fit);
  }

  private static NumberSpan ofDecimal(byte[] text, int scale) {
    if (text.length == 0
        || text.length > LONGEST_DECIMAL
        || !canSpell(text, NumberColumn.Kind.DECIMAL)) {
      return EMPTY;
    }
    try {
      BigDecimal number = new BigDecimal(new String(text, StandardCharsets.US_ASCII));
      return only(number.movePointRight(scale).longValueExact(), Fit.CANDIDATES);
    } catch (NumberFormatException | ArithmeticException _) {
      return EMPTY;
    }
  }

  /** False if the text, in any case, is part of no number of this kind. */
  static boolean canSpell(byte[] text, NumberColumn.Kind kind) {
    String signs =
        switch (kind) {
          case DECIMAL -> "-.";
          case IPV4 -> ".";
          case TIME -> "-:.TZtz";
        };
    for (byte b : text) {
      if (!Digits.isDigit(b) && signs.indexOf(b) < 0) {
        return false;
      }
    }
    return true;
  }

  /** The verdict on values from {@code least} to {@code greatest}. */
  Verdict judge(long least, long greatest) {
    if (fit == Fit.EXACT && least >= min && greatest <= max) {
      return Verdict.ALL;
    }
    boolean overlaps = Math.max(min, least) <= Math.min(max, greatest);
    boolean mirrorOverlaps = Math.max(-max, least) <= Math.min(-min, greatest);
    return overlaps || (fit == Fit.MAGNITUDES && mirrorOverlaps) ? Verdict.SOME : Verdict.NONE;
  }

  /** Keeps the rows in the span, and those without a value if {@code keepAbsent}. */
  int keep(NumberColumn column, boolean keepAbsent, int[] rows, int count) {
    long[] values = column.values();
    byte[] formats = column.formats();
    boolean magnitudes = fit == Fit.MAGNITUDES;
    int absentKept = keepAbsent ? 1 : 0;
    int anyInside = min <= max ? 1 : 0;
    long width = max - min;
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      long value = magnitudes ? Math.abs(values[row]) : values[row];
      int inside = anyInside & ~Long.compareUnsigned(width, value - min) >>> 31;
      // The format of an absent value has every bit set.
      int absent = formats == null ? 0 : formats[row] >> 7;
      rows[kept] = row;
      kept += (inside & ~absent) | (absentKept & absent);
    }
    return kept;
  }
}

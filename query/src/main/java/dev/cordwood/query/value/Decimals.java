package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.Digits;

/** The decimals of a number column, {@code units / 10^scale}, as doubles. */
public final class Decimals {
  private static final long EXACT = 1L << 53;

  private Decimals() {}

  /** Whether {@link #toDouble} gives what reading the decimal's text would. */
  public static boolean isExact(long units, int scale) {
    return scale == 0 || (units < EXACT && units > -EXACT);
  }

  public static double toDouble(long units, int scale) {
    return scale == 0 ? units : units / (double) Digits.powerOfTen(scale);
  }
}

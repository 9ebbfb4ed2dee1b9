package dev.cordwood.query.value;

/** Arithmetic that stops at the least or greatest long instead of wrapping around. */
public final class Saturated {
  private Saturated() {}

  public static long add(long a, long b) {
    long sum = a + b;
    return ((a ^ sum) & (b ^ sum)) >= 0 ? sum : a < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
  }

  public static long multiply(long a, long b) {
    long product = a * b;
    return Math.multiplyHigh(a, b) == product >> 63
        ? product
        : (a ^ b) < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
  }
}

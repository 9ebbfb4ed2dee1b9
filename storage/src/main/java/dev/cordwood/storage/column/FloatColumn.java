package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.math.BigDecimal;

/** Computed numbers. Storage never makes this shape, since a double has no original spelling. */
public record FloatColumn(double[] values, int size) implements Column {
  private static final int MOST_SHORT_PLACES = 9;

  /** Prints the shortest digits that give the same double back, without an exponent. */
  public static void append(double value, ByteBuilder out) {
    if (Double.isNaN(value)) {
      out.append("NaN");
    } else if (Double.isInfinite(value)) {
      out.append(value > 0 ? "+Inf" : "-Inf");
    } else if (value == 0) {
      out.append(1 / value < 0 ? "-0" : "0");
    } else if (value == Math.rint(value) && Math.abs(value) < 0x1p53) {
      Digits.append((long) value, out);
    } else if (!appendShortDecimal(value, out)) {
      out.append(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
  }

  /**
   * No two decimals of up to 15 digits share a double, so one that gives it back is the shortest.
   */
  private static boolean appendShortDecimal(double value, ByteBuilder out) {
    double magnitude = Math.abs(value);
    for (int places = 1; places <= MOST_SHORT_PLACES; places++) {
      long unit = Digits.powerOfTen(places);
      double units = Math.rint(magnitude * (double) unit);
      if (units < 1e15 && units / (double) unit == magnitude) {
        if (value < 0) {
          out.append('-');
        }
        Digits.append((long) magnitude, out);
        out.append('.');
        Digits.appendPadded((long) units, places, out);
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isEmpty(int row) {
    return false;
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    append(values[row], out);
  }

  @Override
  public long retainedBytes() {
    return 40 + 8L * values.length;
  }
}

package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.math.BigDecimal;

/** Computed numbers. Storage never makes this shape, since a double has no original spelling. */
public record FloatColumn(double[] values, int size) implements Column {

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
    } else {
      out.append(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }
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

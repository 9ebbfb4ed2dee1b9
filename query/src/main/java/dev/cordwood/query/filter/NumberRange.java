package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.math.BigDecimal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** {@code range(...)} and the comparisons with a number, whose bounds are not NaN. */
final class NumberRange implements ValueTest {
  private static final ThreadLocal<NumberReader> READER =
      ThreadLocal.withInitial(NumberReader::new);

  /** From here on, a number with a fraction is rounded but the same number without one is not. */
  private static final double INEXACT = 0x1p53;

  private final Condition.Bound min;
  private final Condition.Bound max;
  private final Map<Integer, NumberSpan> spanByScale = new ConcurrentHashMap<>();

  NumberRange(Condition.@Nullable Bound min, Condition.@Nullable Bound max) {
    this.min = min != null ? min : new Condition.Bound(Numeral.of(Double.NEGATIVE_INFINITY), true);
    this.max = max != null ? max : new Condition.Bound(Numeral.of(Double.POSITIVE_INFINITY), true);
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    NumberReader number = READER.get();
    return number.readOperand(bytes, from, to)
        && admits(min, number.compareToNumeral(min.value()))
        && admits(max, -number.compareToNumeral(max.value()));
  }

  /** Whether a value passes that is inside the bound (positive), on it (zero) or outside it. */
  private static boolean admits(Condition.Bound bound, int inside) {
    return inside > 0 || (inside == 0 && bound.inclusive());
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public @Nullable NumberSpan span(NumberColumn.Kind kind, int scale) {
    if (scale > 0 && (dependsOnSpelling(min) || dependsOnSpelling(max))) {
      return null;
    }
    return spanByScale.computeIfAbsent(scale, this::findSpan);
  }

  private static boolean dependsOnSpelling(Condition.Bound bound) {
    double value = bound.value().rounded();
    return Double.isFinite(value) && Math.abs(value) >= INEXACT;
  }

  /** Bisects, since a decimal is compared only after it is rounded to a double. */
  private NumberSpan findSpan(int scale) {
    LongPredicate highEnough = units -> admits(min, compare(units, scale, min));
    LongPredicate tooHigh = units -> !admits(max, -compare(units, scale, max));
    if (!highEnough.test(Long.MAX_VALUE) || tooHigh.test(Long.MIN_VALUE)) {
      return NumberSpan.EMPTY;
    }
    long last = tooHigh.test(Long.MAX_VALUE) ? first(tooHigh) - 1 : Long.MAX_VALUE;
    return new NumberSpan(first(highEnough), last, NumberSpan.Fit.EXACT);
  }

  private static int compare(long units, int scale, Condition.Bound bound) {
    if (scale == 0) {
      return -bound.value().compareToLong(units);
    }
    return -bound.value().compareToDouble(BigDecimal.valueOf(units, scale).doubleValue());
  }

  /** The least long that passes a test which all greater ones pass too. */
  private static long first(LongPredicate test) {
    long low = Long.MIN_VALUE;
    long high = Long.MAX_VALUE;
    while (low < high) {
      long middle = low + ((high - low) >>> 1);
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Keeps the matching rows, printing only those too large to compare as they are. */
  int keep(FloatColumn column, int[] rows, int count) {
    Slice printed = new Slice();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      double value = column.values()[row];
      boolean inside;
      if (Math.abs(value) < INEXACT) {
        inside =
            admits(min, -min.value().compareToDouble(value))
                && admits(max, max.value().compareToDouble(value));
      } else {
        column.read(row, printed);
        inside = matches(printed);
      }
      rows[kept] = row;
      kept += inside ? 1 : 0;
    }
    return kept;
  }
}

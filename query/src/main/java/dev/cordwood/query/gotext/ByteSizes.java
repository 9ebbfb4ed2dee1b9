package dev.cordwood.query.gotext;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Sizes as Loki reads them, such as {@code 3 MB} or {@code 2KiB}. */
public final class ByteSizes {
  private static final String PREFIXES = "kmgtpe";

  private ByteSizes() {}

  /** Whole bytes, rounded down. Null if malformed, or 2^64 or more. */
  public static @Nullable Double parse(String text) {
    int end = 0;
    while (end < text.length() && "0123456789.,".indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    Double count = GoNumbers.parseFloat(text.substring(0, end).replace(",", ""));
    double unit = unit(text.substring(end).strip().toLowerCase(Locale.ROOT));
    return count == null || unit == 0 || count * unit >= 0x1p64 ? null : Math.floor(count * unit);
  }

  private static double unit(String name) {
    if (name.isEmpty() || name.equals("b")) {
      return 1;
    }
    int power = PREFIXES.indexOf(name.charAt(0)) + 1;
    return switch (power == 0 ? name : name.substring(1)) {
      case "", "b" -> Math.pow(1000, power);
      case "i", "ib" -> power == 0 ? 0 : Math.pow(1024, power);
      default -> 0;
    };
  }
}

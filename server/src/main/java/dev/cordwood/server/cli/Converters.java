package dev.cordwood.server.cli;

import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.block.Tenant;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * The values of flags. A {@code Duration} or {@code boolean} flag needs no converter; a size or a
 * retention names one, as in {@code converter = Converters.Size.class}.
 */
public final class Converters {
  private static final Set<String> TRUE = Set.of("true", "t", "1");
  private static final Set<String> FALSE = Set.of("false", "f", "0", "");
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d+(?:\\.\\d+)?)(?:([KMGT])(i?)B)?");
  private static final Pattern MONTHS = Pattern.compile("(\\d+(?:\\.\\d+)?)M?");

  private Converters() {}

  /** Bytes, such as 1024, 64MB or 1.5GiB, for a {@code long}. */
  public static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      Matcher size = SIZE.matcher(text);
      if (!size.matches()) {
        throw expected("a size such as 65536, 64MB or 1.5GiB", text);
      }
      BigDecimal bytes = new BigDecimal(size.group(1));
      if (size.group(2) != null) {
        int power = "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
        bytes = bytes.multiply(new BigDecimal(size.group(3).isEmpty() ? 1000 : 1024).pow(power));
      }
      return bytes.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
    }
  }

  /** A long time, such as 7d or 1y. A bare number or the unit M counts months of 31 days. */
  public static final class Retention implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Matcher months = MONTHS.matcher(text);
      if (months.matches()) {
        return Duration.ofNanos((long) (Double.parseDouble(months.group(1)) * 31 * Durations.DAY));
      }
      if (text.endsWith("m")) {
        throw expected("M for months or h for hours, since m could mean either", text);
      }
      return duration(text);
    }
  }

  /** An address such as {@code 127.0.0.1:514} or {@code [::1]:514}; {@code :514} is every one. */
  public static InetSocketAddress listenAddress(String text) {
    int colon = text.lastIndexOf(':');
    String port = text.substring(colon + 1);
    if (colon < 0 || !port.matches("\\d{1,5}") || Integer.parseInt(port) > 65535) {
      throw new StartException(
          "cannot listen on " + Quoting.quote(text) + ": expected host:port or :port");
    }
    InetSocketAddress address =
        colon == 0
            ? new InetSocketAddress(Integer.parseInt(port))
            : new InetSocketAddress(text.substring(0, colon), Integer.parseInt(port));
    if (address.isUnresolved()) {
      throw new StartException("cannot listen on " + text + ": the host is unknown");
    }
    return address;
  }

  /** A tenant such as {@code 12:34}, {@code 12} for its project 0, or a name as in Loki. */
  public static Tenant tenant(String text) {
    String[] parts = text.split(":", 2);
    try {
      return new Tenant(
          Integer.parseUnsignedInt(parts[0]),
          parts.length == 2 ? Integer.parseUnsignedInt(parts[1]) : 0);
    } catch (NumberFormatException _) {
      if (TenantNames.isName(text)) {
        return TenantNames.tenant(text);
      }
      throw expected(
          text.contains("|")
              ? "one tenant, since several at once (a|b) are not supported"
              : "a tenant such as 12:34, or a name of at most 150 letters, digits and !-_.*'()",
          text);
    }
  }

  static Duration duration(String text) {
    long nanos = text.equals("0") ? 0 : Durations.parse(text);
    if (nanos == Durations.INVALID || nanos < 0) {
      throw expected("a duration such as 500ms, 30s, 1h30m or 7d", text);
    }
    return Duration.ofNanos(nanos);
  }

  /** Whether the text is one of the ways to turn a flag on. */
  public static boolean isTrue(String text) {
    return TRUE.contains(text.toLowerCase(Locale.ROOT));
  }

  static boolean bool(String text) {
    if (!isTrue(text) && !FALSE.contains(text.toLowerCase(Locale.ROOT))) {
      throw expected("true or false", text);
    }
    return isTrue(text);
  }

  private static TypeConversionException expected(String what, String text) {
    return new TypeConversionException("expected " + what + ", not " + Quoting.quote(text));
  }
}

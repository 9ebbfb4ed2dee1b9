package dev.cordwood.query.transform;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.syslog.SyslogParser;
import dev.cordwood.query.value.Durations;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code unpack_syslog}. */
final class UnpackSyslog {
  private UnpackSyslog() {}

  /**
   * Takes the nanoseconds east of UTC of times that name no zone, or null for the server's zone.
   */
  static Supplier<Unpack.Syntax> compile(@Nullable Long offset) {
    Clock clock =
        Clock.fixed(Instant.now(), offset == null ? ZoneId.systemDefault() : zone(offset));
    return () -> {
      SyslogParser parser = new SyslogParser(clock);
      return (text, visitor) -> {
        if (!text.isEmpty()) {
          parser.parse(text.bytes(), text.from(), text.to()).forEach(visitor);
        }
      };
    };
  }

  private static ZoneOffset zone(long offset) {
    long seconds = offset / Durations.SECOND;
    if (Math.abs(seconds) > ZoneOffset.MAX.getTotalSeconds()) {
      throw new QueryException(
          QueryException.Kind.INVALID,
          "the offset of unpack_syslog must be within 18h of UTC, but it is "
              + Durations.format(offset));
    }
    return ZoneOffset.ofTotalSeconds((int) seconds);
  }
}

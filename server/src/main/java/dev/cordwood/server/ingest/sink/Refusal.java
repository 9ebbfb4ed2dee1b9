package dev.cordwood.server.ingest.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Quoting;
import java.util.Locale;

/** Why a row was not stored, for programs and for people. */
public record Refusal(Reason reason, String message) {
  private static final int EXCERPT_BYTES = 60;

  /** The values of the label {@code reason} of {@code vl_rows_dropped_total}. */
  public enum Reason {
    MALFORMED,
    INVALID_TIMESTAMP,
    TOO_SMALL_TIMESTAMP,
    TOO_BIG_TIMESTAMP,
    TOO_LONG,
    TOO_MANY_FIELDS,
    TOO_DEEP,
    /** The sender cannot be asked to try again, and storage did not take the row. */
    UNAVAILABLE,
    DEBUG;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Refusal malformed(String message) {
    return new Refusal(Reason.MALFORMED, message);
  }

  /** The start of a sender's text, quoted so that it is safe in a message or a log. */
  public static String excerpt(byte[] text, int from, int to) {
    int length = Math.min(to - from, EXCERPT_BYTES);
    return Quoting.quote(new String(text, from, length, UTF_8)) + (from + length < to ? "..." : "");
  }

  public static String excerpt(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return excerpt(bytes, 0, bytes.length);
  }
}

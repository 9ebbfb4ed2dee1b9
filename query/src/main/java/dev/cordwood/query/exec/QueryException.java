package dev.cordwood.query.exec;

import dev.cordwood.query.value.Durations;

/** A query that cannot go on. The message is for the person who sent it. */
public final class QueryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why the query stopped. */
  public enum Kind {
    /** It asks for something that makes no sense. */
    INVALID,
    /** It needs more memory or disk than it may have. */
    TOO_LARGE,
    TIMED_OUT,
    CANCELLED,
    /** A storage node that it needs does not answer, or fails. */
    UNAVAILABLE
  }

  private final Kind kind;

  public QueryException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public QueryException(Kind kind, String message, Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public static QueryException timedOut(long limitNanos) {
    return new QueryException(
        Kind.TIMED_OUT, "the query took longer than its limit of " + Durations.format(limitNanos));
  }
}

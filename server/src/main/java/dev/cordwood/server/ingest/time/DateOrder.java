package dev.cordwood.server.ingest.time;

/** How to read a date such as 01/02/2026 or 01/02/26, whose digits do not tell. */
public enum DateOrder {
  /** Only dates that have one reading. 26/01/02 is guessed to have the year first, as in log4j. */
  AUTO,
  DMY,
  MDY,
  /** As {@link #AUTO}, but that is no guess. */
  YMD;

  boolean endsInYear() {
    return this == DMY || this == MDY;
  }
}

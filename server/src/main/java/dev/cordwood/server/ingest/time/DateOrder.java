package dev.cordwood.server.ingest.time;

/** How to read a date such as 01/02/2026 or 01/02/26, whose digits do not tell. */
public enum DateOrder {
  /** Only dates that have one reading, and 26/01/02 with the year first, as log4j writes it. */
  AUTO,
  DMY,
  MDY
}

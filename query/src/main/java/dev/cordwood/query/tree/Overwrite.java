package dev.cordwood.query.tree;

/** When a computed value replaces the one that a row already has. */
public enum Overwrite {
  ALWAYS,
  /** {@code keep_original_fields}: only if the row's value is empty. */
  KEEP_ORIGINAL_FIELDS,
  /** {@code skip_empty_results}: only if the new value is not empty. */
  SKIP_EMPTY_RESULTS
}

package dev.cordwood.query.filter;

/** How many of some rows or values match, as far as is known without looking at each. */
public enum Verdict {
  NONE,
  /** Perhaps some, perhaps none, perhaps all. */
  SOME,
  ALL;

  static Verdict of(boolean matches) {
    return matches ? ALL : NONE;
  }
}

package dev.cordwood.server.rules.expression;

import dev.cordwood.query.exec.QueryException;

/** The bound on a rule's series. */
final class Limits {
  private Limits() {}

  static void check(int series, int limit) {
    if (series > limit) {
      throw new QueryException(
          QueryException.Kind.TOO_LARGE,
          "the query gives more than %d series; group by less, or raise the group's limit or -rule.resultsLimit"
              .formatted(limit));
    }
  }
}

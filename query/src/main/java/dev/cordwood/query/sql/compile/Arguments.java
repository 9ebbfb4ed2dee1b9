package dev.cordwood.query.sql.compile;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexException;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import java.util.List;

/** The arguments of a call, as the kinds that its function takes. */
record Arguments(Term.Call call, Scalars scalars) {
  /** The most repeats that a regular expression can count. */
  private static final int LONGEST = 1000;

  String name() {
    return call.name();
  }

  List<Term> terms() {
    return call.arguments();
  }

  int count() {
    return terms().size();
  }

  Pipeline pipeline() {
    return scalars.pipeline;
  }

  Arguments counted(int least, int most) {
    if (count() < least || count() > most) {
      String range =
          least == most
              ? Integer.toString(least)
              : most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw new SqlException("%s takes %s arguments, not %d".formatted(name(), range, count()));
    }
    return this;
  }

  Term.Atom value(int at) {
    return scalars.value(terms().get(at));
  }

  Term.Field field(int at) {
    return pipeline().field(value(at));
  }

  List<Term.Atom> values() {
    return terms().stream().map(scalars::value).toList();
  }

  String text(int at) {
    Term given = terms().get(at);
    if ((given instanceof Term.Call ? value(at) : given) instanceof Term.Literal literal
        && literal.type() != Term.Type.NULL) {
      return literal.text();
    }
    throw new SqlException(
        "argument %d of %s is supported only as a constant".formatted(at + 1, name()));
  }

  /** A constant count of characters or digits. */
  int small(int at) {
    String text = text(at);
    if (!text.matches("-?\\d{1,4}") || Math.abs(Integer.parseInt(text)) > LONGEST) {
      throw new SqlException(
          "argument %d of %s is supported only as a whole number up to %d"
              .formatted(at + 1, name(), LONGEST));
    }
    return Integer.parseInt(text);
  }

  /** A regular expression, once it is known to compile. */
  static String checked(String pattern) {
    try {
      Regex.compile(pattern);
      return pattern;
    } catch (RegexException e) {
      throw new SqlException(String.valueOf(e.getMessage()));
    }
  }
}

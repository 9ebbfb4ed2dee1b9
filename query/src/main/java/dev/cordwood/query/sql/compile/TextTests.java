package dev.cordwood.query.sql.compile;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.value.Text;
import java.util.PrimitiveIterator;

/** {@code LIKE} and its kin, as the cheapest condition that means the same. */
final class TextTests {
  private TextTests() {}

  static Condition condition(Arguments call) {
    String pattern = call.text(1);
    return switch (call.name()) {
      case "STARTS_WITH" -> new Condition.ExactPrefix(Text.of(pattern));
      case "REGEXP_LIKE" -> new Condition.Regexp(Arguments.checked(call.counted(2, 2).text(1)));
      default ->
          like(pattern, call.count() > 2 ? escape(call.text(2)) : -1, call.name().equals("ILIKE"));
    };
  }

  private static int escape(String text) {
    if (text.codePoints().count() != 1) {
      throw new SqlException("ESCAPE takes one character");
    }
    return text.codePointAt(0);
  }

  private static Condition like(String pattern, int escape, boolean anyCase) {
    StringBuilder regex = new StringBuilder();
    StringBuilder text = new StringBuilder();
    // The wildcards, with an x for each run of text.
    StringBuilder shape = new StringBuilder();
    for (PrimitiveIterator.OfInt characters = pattern.codePoints().iterator();
        characters.hasNext(); ) {
      int next = characters.nextInt();
      boolean wild = next != escape && (next == '%' || next == '_');
      if (next == escape && !characters.hasNext()) {
        throw new SqlException("the pattern of LIKE ends in its ESCAPE character");
      }
      String character = Character.toString(next == escape ? characters.nextInt() : next);
      regex.append(!wild ? Regex.quote(character) : next == '%' ? ".*" : ".");
      text.append(wild ? "" : character);
      shape.append(
          wild
              ? character
              : (shape.isEmpty() || shape.charAt(shape.length() - 1) != 'x') ? "x" : "");
    }
    Text plain = Text.of(text.toString());
    return switch (anyCase ? "" : shape.toString()) {
      case "x" -> new Condition.Exact(plain);
      case "x%" -> new Condition.ExactPrefix(plain);
      case "%x%" -> new Condition.Substring(plain);
      default -> new Condition.Regexp(Arguments.checked((anyCase ? "(?i)^" : "^") + regex + "$"));
    };
  }
}

package dev.cordwood.query.regex;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The character classes that a pattern can name. Each look-up gives null for an unknown name. */
final class NamedClasses {
  static final CharSet WORD = CharSet.ranges("09AZ__az");

  /** Unicode's general categories, in the order of {@link Character#getType}'s numbers. */
  private static final List<String> CATEGORIES =
      List.of(
          "cn", "lu", "ll", "lt", "lm", "lo", "mn", "me", "mc", "nd", "nl", "no", "zs", "zl", "zp",
          "cc", "cf", "", "co", "cs", "pd", "ps", "pe", "pc", "po", "sm", "sc", "sk", "so", "pi",
          "pf");

  private static final Map<String, CharSet> UNICODE = new ConcurrentHashMap<>();

  private NamedClasses() {}

  /** The class of an escape such as {@code \d}, by its small letter. */
  static @Nullable CharSet perl(int letter) {
    return switch (letter) {
      case 'd' -> CharSet.ranges("09");
      case 's' -> CharSet.ranges("\t\n\f\r  ");
      case 'w' -> WORD;
      default -> null;
    };
  }

  static @Nullable CharSet posix(String name) {
    return switch (name) {
      case "alnum" -> CharSet.ranges("09AZaz");
      case "alpha" -> CharSet.ranges("AZaz");
      case "ascii" -> CharSet.range(0, 0x7f);
      case "blank" -> CharSet.ranges("\t\t  ");
      case "cntrl" -> CharSet.range(0, 0x1f).or(CharSet.of(0x7f));
      case "digit" -> CharSet.ranges("09");
      case "graph" -> CharSet.ranges("!~");
      case "lower" -> CharSet.ranges("az");
      case "print" -> CharSet.ranges(" ~");
      case "punct" -> CharSet.ranges("!/:@[`{~");
      case "space" -> CharSet.ranges("\t\r  ");
      case "upper" -> CharSet.ranges("AZ");
      case "word" -> WORD;
      case "xdigit" -> CharSet.ranges("09AFaf");
      default -> null;
    };
  }

  /** A general category or script. Case, spaces, hyphens and underscores do not count. */
  static @Nullable CharSet unicode(String name) {
    String key = simplify(name);
    IntPredicate member = unicodeTest(key);
    return member == null ? null : UNICODE.computeIfAbsent(key, _ -> CharSet.where(member));
  }

  private static @Nullable IntPredicate unicodeTest(String name) {
    return switch (name) {
      case "any" -> _ -> true;
      case "ascii" -> c -> c < 0x80;
      case "assigned" -> Character::isDefined;
      case "lc" ->
          c -> Character.isDefined(c) && Character.getType(c) <= Character.TITLECASE_LETTER;
      case "letter", "mark", "number", "punctuation", "symbol" -> category(name.substring(0, 1));
      case "c", "l", "m", "n", "p", "s", "z" -> category(name);
      default -> name.length() == 2 && CATEGORIES.contains(name) ? category(name) : script(name);
    };
  }

  private static IntPredicate category(String prefix) {
    return c -> CATEGORIES.get(Character.getType(c)).startsWith(prefix);
  }

  private static @Nullable IntPredicate script(String name) {
    for (Character.UnicodeScript script : Character.UnicodeScript.values()) {
      if (simplify(script.name()).equals(name)) {
        return c -> Character.UnicodeScript.of(c) == script;
      }
    }
    return null;
  }

  private static String simplify(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "").replace(" ", "");
  }
}

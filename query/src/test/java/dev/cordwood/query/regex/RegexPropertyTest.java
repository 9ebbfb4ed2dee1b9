package dev.cordwood.query.regex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Holds the parser and all three engines to re2j, a port of RE2. */
class RegexPropertyTest {
  private static final String[] ATOMS =
      ("a b ab k K é É 1 _ - \\n \\. . . \\d \\w \\W \\s [ab] [^a] [a-c1] [^\\d\\n] [[:upper:]] 日"
              + " ^ $ \\b \\B \\A \\z \\x61 \\p{Han} (?i) (?m) (?-s) (?U)")
          .split(" ");
  private static final String[] REPEATS = {"*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{2,}"};
  private static final String[] NOISE =
      "( ) [ ] { } | * \\ - ^ : , 1 ? (? \\p \\x [^ \\Q".split(" ");
  private static final String[] LETTERS = {
    "a", "a", "b", "ab", "A", "k", "\u212a", "é", "É", "1", "_", "-", " ", "\n", ".", "日"
  };

  @Property(tries = 3000, seed = "1")
  void matchesAndGroupsEqualRe2(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern = pattern(random, 3);
    Regex regex = Regex.compile(pattern);
    Pattern oracle = Pattern.compile(pattern, Pattern.DOTALL);
    PatternParser parser = new PatternParser(pattern);
    Program program = new Program(pattern, parser.parse(), parser.groupNames().size());
    RegexMatcher matcher = regex.matcher();
    for (int i = 0; i < 20; i++) {
      String text = join(random, LETTERS, 8);
      String what = pattern + " on " + text;
      byte[] padded = ("a" + text + "a").getBytes(UTF_8);
      int end = padded.length - 1;
      Matcher expected = oracle.matcher(text);
      assertThat(regex.matchesWhole(padded, 1, end)).as(what).isEqualTo(expected.matches());
      boolean found = expected.reset().find();
      int[] lockstep = new int[program.slots];
      assertThat(regex.find(padded, 1, end)).as(what).isEqualTo(found);
      assertThat(matcher.reset(padded, 1, end).find()).as(what).isEqualTo(found);
      assertThat(new LockstepSearch(program, padded, 1, end).search(1, lockstep)).isEqualTo(found);
      for (int group = 0; found && group <= expected.groupCount(); group++) {
        int[] span = {expected.start(group), expected.end(group)};
        Arrays.setAll(span, side -> paddedOffset(text, span[side]));
        assertThat(span).as(what).containsExactly(matcher.start(group), matcher.end(group));
        assertThat(span).as(what).containsExactly(lockstep[2 * group], lockstep[2 * group + 1]);
      }
      for (List<Literal> clause : found ? regex.requiredLiterals() : List.<List<Literal>>of()) {
        assertThat(clause).as(what).anyMatch(literal -> isIn(literal, text));
      }
    }
  }

  @Property(tries = 3000, seed = "2")
  void refusesWhatRe2Refuses(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern = join(random, NOISE, 3) + join(random, ATOMS, 2) + join(random, NOISE, 3);
    // Unlike RE2, re2j cannot repeat a literal brace, and lets any non-ASCII letter be escaped.
    Assume.that(!pattern.matches(".*(\\{[*?{]|\\\\[éÉ日]).*"));
    assertThat(accepts(() -> Regex.compile(pattern)))
        .as(pattern)
        .isEqualTo(accepts(() -> Pattern.compile(pattern)));
  }

  private static int paddedOffset(String text, int index) {
    return index < 0 ? -1 : 1 + text.substring(0, index).getBytes(UTF_8).length;
  }

  private static boolean accepts(Runnable compile) {
    try {
      compile.run();
      return true;
    } catch (RegexException | PatternSyntaxException e) {
      return false;
    }
  }

  private static boolean isIn(Literal literal, String text) {
    String lines = "\n" + text + "\n";
    String wanted =
        (literal.startsLine() ? "\n" : "") + literal.text() + (literal.endsLine() ? "\n" : "");
    return literal.anyCase()
        ? lines.toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT))
        : lines.contains(wanted);
  }

  private static String pattern(Random random, int depth) {
    return switch (depth == 0 ? 0 : random.nextInt(7)) {
      case 0 -> join(random, ATOMS, 3);
      case 1, 2 -> pattern(random, depth - 1) + pattern(random, depth - 1);
      case 3 -> pattern(random, depth - 1) + "|" + pattern(random, depth - 1);
      case 4 -> "(" + pattern(random, depth - 1) + ")";
      case 5 -> "(" + pattern(random, depth - 1) + ")" + pick(random, REPEATS);
      default -> "(?:" + pattern(random, depth - 1) + ")" + pick(random, REPEATS);
    };
  }

  private static String join(Random random, String[] parts, int most) {
    StringBuilder joined = new StringBuilder();
    for (int count = random.nextInt(most + 1); count > 0; count--) {
      joined.append(pick(random, parts));
    }
    return joined.toString();
  }

  private static String pick(Random random, String[] parts) {
    return parts[random.nextInt(parts.length)];
  }
}

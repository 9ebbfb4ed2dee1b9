package dev.cordwood.query.regex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegexTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      textBlock =
          """
          a{b} ; xa{b}x ; [a{b}]
          a{,2} ; a{,2} ; [a{,2}]
          a{01} ; a{01} ; [a{01}]
          [[] ; a[ ; [[]
          []a]+ ; x]a ; []a]
          [a&&b]+ ; a&b ; [a&b]
          [a-]+ ; a-b ; [a-]
          [[:alpha:][:^ascii:]]+ ; 1aé2 ; [aé]
          \\101\\x42\\x{43} ; ABC ; [ABC]
          \\p{Greek}+ ; aβγd ; [βγ]
          \\P{^Lu}\\pN ; aÉ٣ ; [É٣]
          (?i)οδοσ ; ΟΔΟΣ οδος ; [ΟΔΟΣ, οδος]
          (?i)i ; İıI ; [I]
          (?U)a+b+? ; aabb ; [aabb]
          \\Q*.\\E+ ; *..* ; [*..]
          a* ; baac ; [, aa, ]
          \\bé ; aé é ; [é]
          """)
  void findsAllMatches(String pattern, String text, String expected) {
    assertThat(matches(pattern, text)).hasToString(expected);
  }

  @Test
  void dotMatchesNewlineUnlessTurnedOff() {
    assertThat(matches("a.b", "a\nb")).containsExactly("a\nb");
    assertThat(matches("(?-s)a.b", "a\nb a\rb")).containsExactly("a\rb");
    assertThat(matches("a$", "a\n")).isEmpty();
  }

  @Test
  void malformedBytesAreSingleCharacters() {
    byte[] text = "a\u00e2\u0082b\u00ff".getBytes(ISO_8859_1);
    assertThat(Regex.compile("a..b\\x{fffd}").matchesWhole(text, 0, text.length)).isTrue();
    assertThat(Regex.compile("a.b").find(text, 0, text.length)).isFalse();
  }

  @Test
  void groupsHaveNamesAndMayTakeNoPart() {
    Regex regex = Regex.compile("(?P<key>\\w+)=(?:(\\d+)|(?<word>\\w+))");
    RegexMatcher matcher = regex.matcher().reset(Slice.of("- user=ann"));
    assertThat(regex.groupNames()).containsExactly("", "key", "", "word");
    assertThat(matcher.find()).isTrue();
    assertThat(IntStream.range(0, 4).map(matcher::start)).containsExactly(2, 2, -1, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      textBlock =
          """
          (a ; missing closing ): `(a`
          a) ; unexpected )
          [a- ; missing closing ]
          [z-a] ; backwards: `z-a`
          *a ; nothing to repeat
          a*+ ; cannot be repeated
          a{3,2} ; backwards
          a{1001} ; more than 1000
          (a{100}){11} ; more than 1000
          a(?=b) ; lookahead
          (a)\\1 ; backreferences
          a\\Z ; unknown escape: `\\Z`
          a\\ ; unknown escape
          \\x{110000} ; expected \\xFF
          (?x)a ; expected a flag
          (?i-)a ; expected a flag
          (?P<a-b>c) ; name
          \\p{Klingon} ; unknown character class
          [[:vowel:]] ; unknown character class
          """)
  void refusesWithTheCause(String pattern, String message) {
    assertThatThrownBy(() -> Regex.compile(pattern))
        .isInstanceOf(RegexException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesHugePatterns() {
    for (String pattern :
        List.of(
            "(".repeat(50_000), "a".repeat(200_000), "a{1000}".repeat(999), "\\pL".repeat(9999))) {
      assertThatThrownBy(() -> Regex.compile(pattern)).isInstanceOf(RegexException.class);
    }
  }

  @Test
  void patternsThatTrapBacktrackingFinishOnLongTexts() {
    String text = "a".repeat(400_000);
    assertThat(matches("(a*)*(a|aa)+b", text)).isEmpty();
    assertThat(matches("(a*)*(a|aa)+b|c", text + "c")).containsExactly("c");
  }

  @Test
  void threadsAgreeWhileTheStateTableOverflows() {
    Regex regex = Regex.compile("[ab]*a[ab]{17}");
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(seed);
              byte[] text = new byte[2000];
              for (int i = 0; i < text.length; i++) {
                text[i] = (byte) ('a' + random.nextInt(2));
              }
              assertThat(regex.matchesWhole(text, 0, text.length))
                  .isEqualTo(text[text.length - 18] == 'a');
            });
  }

  @Test
  void pullsOutRequiredLiterals() {
    assertThat(Regex.compile("dead(lock|line) [a-z]+ed$").requiredLiterals())
        .containsExactly(
            List.of(
                new Literal("deadlock ", false, false, false),
                new Literal("deadline ", false, false, false)),
            List.of(new Literal("ed", false, false, true)));
    assertThat(Regex.compile("(?i)^disk").requiredLiterals())
        .containsExactly(List.of(new Literal("DISK", true, true, false)));
    assertThat(Regex.compile("disk|\\d").requiredLiterals()).isEmpty();
  }

  private static List<String> matches(String pattern, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    RegexMatcher matcher = Regex.compile(pattern).matcher().reset(bytes, 0, bytes.length);
    List<String> found = new ArrayList<>();
    Slice match = new Slice();
    while (matcher.find()) {
      matcher.read(0, match);
      found.add(match.toString());
    }
    return found;
  }
}

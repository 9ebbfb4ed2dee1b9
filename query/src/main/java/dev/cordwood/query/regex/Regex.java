package dev.cordwood.query.regex;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.util.List;

/**
 * A compiled pattern in RE2's syntax, safe to share between threads. A search takes time linear in
 * the text. As in LogsQL, a dot matches a newline unless the pattern says {@code (?-s)}. Texts are
 * UTF-8, and each malformed byte reads as U+FFFD.
 */
public final class Regex {
  private static final int MAX_LENGTH = 100_000;

  private final String pattern;
  private final Node root;
  private final List<List<Literal>> requiredLiterals;

  /** Text in every match, perhaps empty. Looking for it is far quicker than the automaton. */
  private final byte[] keyText;

  private final List<String> groupNames;
  private final Program program;
  private final Dfa search;
  private final Dfa whole;

  private Regex(String pattern, Node root, List<String> groupNames) {
    this.pattern = pattern;
    this.root = root;
    this.groupNames = groupNames;
    program = new Program(pattern, root, groupNames.size());
    requiredLiterals = RequiredLiterals.of(root);
    keyText =
        requiredLiterals.stream()
            .filter(choices -> choices.size() == 1 && !choices.getFirst().anyCase())
            .filter(_ -> !program.isAnchored())
            .map(choices -> choices.getFirst().text().getBytes(UTF_8))
            .findFirst()
            .orElse(new byte[0]);
    search = new Dfa(program, false);
    whole = new Dfa(program, true);
  }

  /**
   * Compiles a pattern.
   *
   * @throws RegexException if it is malformed or too large
   */
  public static Regex compile(String pattern) {
    if (pattern.length() > MAX_LENGTH) {
      throw new RegexException(pattern, "it is longer than " + MAX_LENGTH + " characters");
    }
    PatternParser parser = new PatternParser(pattern);
    return new Regex(pattern, parser.parse(), parser.groupNames());
  }

  /** A pattern that matches just this text. */
  public static String quote(String text) {
    return text.replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0");
  }

  /** The same pattern, except that no match contains an ASCII digit. */
  public Regex withoutDigits() {
    return new Regex(pattern, root.without(CharSet.range('0', '9')), groupNames);
  }

  /** Whether some part of the text matches. */
  public boolean find(byte[] bytes, int from, int to) {
    return Bytes.indexOf(bytes, from, to, keyText) >= 0 && search.matches(bytes, from, to);
  }

  public boolean find(Slice text) {
    return find(text.bytes(), text.from(), text.to());
  }

  /** Whether the whole text matches, as a stream selector requires. */
  public boolean matchesWhole(byte[] bytes, int from, int to) {
    return whole.matches(bytes, from, to);
  }

  /** A new matcher, for the places of matches and their groups. */
  public RegexMatcher matcher() {
    return new RegexMatcher(this, program);
  }

  /** The name of each group by its number, or "" for one without. Group 0 is the whole match. */
  public List<String> groupNames() {
    return groupNames;
  }

  /** Every match contains a member of each of these lists. The most telling list is first. */
  public List<List<Literal>> requiredLiterals() {
    return requiredLiterals;
  }

  @Override
  public String toString() {
    return pattern;
  }
}

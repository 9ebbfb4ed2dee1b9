package dev.cordwood.query.regex;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a pattern, and the syntax of single characters: literals, escapes and classes. */
final class PatternScanner {
  /** Bounds the memory of patterns that repeat large classes such as {@code \pL}. */
  private static final int MAX_CLASS_BOUNDS = 1 << 20;

  private final String pattern;
  private int at;
  private int classBounds;

  PatternScanner(String pattern) {
    this.pattern = pattern;
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
  }

  boolean atEnd() {
    return at == pattern.length();
  }

  boolean sees(String text) {
    return pattern.startsWith(text, at);
  }

  boolean accept(String text) {
    boolean seen = sees(text);
    at += seen ? text.length() : 0;
    return seen;
  }

  /** The next character without moving on, or -1 at the end. */
  int peek() {
    return atEnd() ? -1 : pattern.codePointAt(at);
  }

  /** The next character, or -1 at the end. */
  int next() {
    int character = peek();
    at += character < 0 ? 0 : Character.charCount(character);
    return character;
  }

  /** Moves past the next {@code end} and gives the text before it; null if there is none. */
  @Nullable String readUntil(String end) {
    int found = pattern.indexOf(end, at);
    if (found < 0) {
      return null;
    }
    String text = pattern.substring(at, found);
    at = found + end.length();
    return text;
  }

  /** A failure that quotes the pattern from {@code start} to here. */
  RegexException error(String problem, int start) {
    String part = RegexException.shorten(pattern.substring(start, at));
    return new RegexException(pattern, problem + ": `" + part + "`");
  }

  /** Reads a literal character, an escape or a class in brackets. */
  CharSet readCharSet(boolean anyCase) {
    if (sees("[")) {
      return readBrackets(anyCase);
    }
    CharSet named = readClassEscape(anyCase);
    return named != null ? named : adjust(CharSet.of(readCharacter()), anyCase, false);
  }

  private CharSet readBrackets(boolean anyCase) {
    int start = at++;
    boolean negated = accept("^");
    List<CharSet> parts = new ArrayList<>();
    // A closing bracket that comes first is an ordinary character.
    while (parts.isEmpty() || !accept("]")) {
      if (atEnd()) {
        throw error("missing closing ]", start);
      }
      CharSet named = sees("[:") ? readPosixClass(anyCase) : readClassEscape(anyCase);
      parts.add(named != null ? named : adjust(readRange(), anyCase, false));
    }
    return adjust(CharSet.union(parts), false, negated);
  }

  private CharSet readRange() {
    int start = at;
    int first = readCharacter();
    if (sees("-]") || at + 1 >= pattern.length() || !accept("-")) {
      return CharSet.of(first);
    }
    int last = readCharacter();
    if (last < first) {
      throw error("the character range is backwards", start);
    }
    return CharSet.range(first, last);
  }

  private @Nullable CharSet readPosixClass(boolean anyCase) {
    int start = at;
    at += 2;
    boolean negated = accept("^");
    String name = readUntil(":]");
    if (name == null) {
      at = start;
      return null;
    }
    return adjust(known(NamedClasses.posix(name), start), anyCase, negated);
  }

  private @Nullable CharSet readClassEscape(boolean anyCase) {
    int start = at;
    int letter = accept("\\") ? next() : -1;
    boolean negated = letter >= 'A' && letter <= 'Z';
    CharSet set = NamedClasses.perl(negated ? letter | 0x20 : letter);
    if (letter == 'p' || letter == 'P') {
      String name = accept("{") ? readUntil("}") : atEnd() ? null : Character.toString(next());
      if (name != null && name.startsWith("^")) {
        negated = !negated;
        name = name.substring(1);
      }
      set = known(name == null ? null : NamedClasses.unicode(name), start);
    }
    if (set == null) {
      at = start;
      return null;
    }
    return adjust(set, anyCase, negated);
  }

  private CharSet known(@Nullable CharSet set, int start) {
    if (set == null) {
      throw error("unknown character class", start);
    }
    return set;
  }

  /** The set as the flags make it. */
  CharSet adjust(CharSet set, boolean anyCase, boolean negated) {
    classBounds += set.bounds().length;
    if (classBounds > MAX_CLASS_BOUNDS) {
      throw new RegexException(pattern, "its character classes are too large");
    }
    CharSet cased = anyCase ? CaseFolding.close(set) : set;
    return negated ? cased.negate() : cased;
  }

  private int readCharacter() {
    int start = at;
    if (!accept("\\")) {
      return next();
    }
    int escaped = next();
    if (escaped == '0' || (escaped >= '1' && escaped <= '7' && seesOctalDigit())) {
      int code = escaped - '0';
      for (int digits = 1; digits < 3 && seesOctalDigit(); digits++) {
        code = code * 8 + next() - '0';
      }
      return code;
    }
    if (escaped == 'x') {
      return readHexCode(start);
    }
    int control = "afnrtv".indexOf(escaped);
    if (control >= 0) {
      return "\007\f\n\r\t\013".charAt(control);
    }
    if (escaped >= 0 && escaped < 0x80 && !Character.isLetterOrDigit(escaped)) {
      return escaped;
    }
    boolean backreference = escaped >= '1' && escaped <= '9';
    throw error(backreference ? "backreferences are not supported" : "unknown escape", start);
  }

  private boolean seesOctalDigit() {
    return peek() >= '0' && peek() <= '7';
  }

  private int readHexCode(int start) {
    boolean braced = accept("{");
    int code = 0;
    int digits = 0;
    while ((braced || digits < 2)
        && HexFormat.isHexDigit(peek())
        && code <= Character.MAX_CODE_POINT) {
      code = code * 16 + HexFormat.fromHexDigit(next());
      digits++;
    }
    if (code > Character.MAX_CODE_POINT || (braced ? digits == 0 || !accept("}") : digits < 2)) {
      throw error("expected \\xFF or \\x{10FFFF}", start);
    }
    return code;
  }
}

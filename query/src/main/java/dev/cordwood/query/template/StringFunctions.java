package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/** Functions that cut, pad and search strings. As in Go, places count UTF-8 bytes. */
final class StringFunctions {
  private StringFunctions() {}

  static void addTo(Functions.Builder table) {
    for (String name : List.of("lower", "ToLower")) {
      table.add(name, 1, in -> map(in.string(0), Character::toLowerCase));
    }
    for (String name : List.of("upper", "ToUpper")) {
      table.add(name, 1, in -> map(in.string(0), Character::toUpperCase));
    }
    for (String name : List.of("trim", "TrimSpace")) {
      table.add(
          name,
          1,
          in ->
              trimEnd(trimStart(in.string(0), StringFunctions::isSpace), StringFunctions::isSpace));
    }
    table.add("title", 1, in -> title(in.string(0)));
    table.add("trimAll", 2, in -> trimEnd(trimStart(in.string(1), among(in, 0)), among(in, 0)));
    table.add("Trim", 2, in -> trimEnd(trimStart(in.string(0), among(in, 1)), among(in, 1)));
    table.add("TrimLeft", 2, in -> trimStart(in.string(0), among(in, 1)));
    table.add("TrimRight", 2, in -> trimEnd(in.string(0), among(in, 1)));
    table.add("trimPrefix", 2, in -> withoutPrefix(in.string(1), in.string(0)));
    table.add("TrimPrefix", 2, in -> withoutPrefix(in.string(0), in.string(1)));
    table.add("trimSuffix", 2, in -> withoutSuffix(in.string(1), in.string(0)));
    table.add("TrimSuffix", 2, in -> withoutSuffix(in.string(0), in.string(1)));
    table.add("hasPrefix", 2, in -> in.string(1).startsWith(in.string(0)));
    table.add("hasSuffix", 2, in -> in.string(1).endsWith(in.string(0)));
    table.add("contains", 2, in -> searched(in, 1, 0).contains(in.string(0)));
    table.add("replace", 3, in -> replace(searched(in, 2, 0), in.string(0), in.string(1), -1));
    table.add(
        "Replace", 4, in -> replace(searched(in, 0, 1), in.string(1), in.string(2), in.integer(3)));
    table.add("repeat", 2, in -> BoundedText.repeat(in.string(1), count(in)));
    table.add("indent", 2, StringFunctions::indent);
    table.add("nindent", 2, in -> "\n" + indent(in));
    table.add("alignLeft", 2, in -> align(in.string(1), in.integer(0), true));
    table.add("alignRight", 2, in -> align(in.string(1), in.integer(0), false));
    table.add("trunc", 2, in -> truncate(in.string(1).getBytes(UTF_8), in.integer(0)));
    table.add(
        "substr", 3, in -> substring(in.string(2).getBytes(UTF_8), in.integer(0), in.integer(1)));
    table.add("default", 1, 2, in -> in.get(in.count() > 1 && Values.isTrue(in.get(1)) ? 1 : 0));
  }

  /** The text to be searched, once the search's worst case is paid for. */
  private static String searched(Arguments in, int text, int sought) {
    in.rendering().charge((long) in.string(text).length() * in.string(sought).length() / 32);
    return in.string(text);
  }

  private static long count(Arguments in) {
    if (in.integer(0) < 0) {
      throw new TemplateException("the count is negative: " + in.integer(0));
    }
    return in.integer(0);
  }

  /** Unlike String's own case changes, this maps each character to exactly one. */
  private static String map(String text, IntUnaryOperator change) {
    StringBuilder out = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      out.appendCodePoint(change.applyAsInt(c));
      at += Character.charCount(c);
    }
    return out.toString();
  }

  private static String title(String text) {
    StringBuilder out = new StringBuilder(text.length());
    boolean startsWord = true;
    for (int c : text.codePoints().toArray()) {
      out.appendCodePoint(startsWord ? Character.toTitleCase(c) : c);
      startsWord = c < 128 ? c != '_' && !Character.isLetterOrDigit(c) : isSpace(c);
    }
    return out.toString();
  }

  private static boolean isSpace(int c) {
    return (c >= '\t' && c <= '\r') || c == 0x85 || Character.isSpaceChar(c);
  }

  private static IntPredicate among(Arguments in, int index) {
    String characters = in.string(index);
    Rendering rendering = in.rendering();
    return c -> {
      rendering.charge(characters.length() / 32);
      return characters.indexOf(c) >= 0;
    };
  }

  private static String trimStart(String text, IntPredicate unwanted) {
    int from = 0;
    while (from < text.length() && unwanted.test(text.codePointAt(from))) {
      from = text.offsetByCodePoints(from, 1);
    }
    return text.substring(from);
  }

  private static String trimEnd(String text, IntPredicate unwanted) {
    int to = text.length();
    while (to > 0 && unwanted.test(text.codePointBefore(to))) {
      to = text.offsetByCodePoints(to, -1);
    }
    return text.substring(0, to);
  }

  private static String withoutPrefix(String text, String prefix) {
    return text.startsWith(prefix) ? text.substring(prefix.length()) : text;
  }

  private static String withoutSuffix(String text, String suffix) {
    return text.endsWith(suffix) ? text.substring(0, text.length() - suffix.length()) : text;
  }

  /** A negative limit is none. The empty string is found between all characters. */
  private static String replace(String text, String old, String replacement, long limit) {
    BoundedText out = new BoundedText();
    int copied = 0;
    int found = text.indexOf(old);
    for (long done = 0; found >= 0 && done != limit; done++) {
      out.add(text, copied, found).add(replacement);
      copied = found + old.length();
      if (old.isEmpty()) {
        found = found < text.length() ? text.offsetByCodePoints(found, 1) : -1;
      } else {
        found = text.indexOf(old, copied);
      }
    }
    return out.add(text, copied, text.length()).toString();
  }

  private static String indent(Arguments in) {
    String margin = BoundedText.repeat(" ", count(in));
    return margin + replace(in.string(1), "\n", "\n" + margin, -1);
  }

  private static String align(String text, long width, boolean left) {
    if (width < 0) {
      return text;
    }
    int length = text.codePointCount(0, text.length());
    if (width >= length) {
      String padding = BoundedText.repeat(" ", width - length);
      return left ? text + padding : padding + text;
    }
    return left
        ? text.substring(0, text.offsetByCodePoints(0, (int) width))
        : text.substring(text.offsetByCodePoints(0, length - (int) width));
  }

  private static String truncate(byte[] text, long count) {
    return count < 0
        ? substring(text, Math.max(0, text.length + count), -1)
        : substring(text, 0, count);
  }

  private static String substring(byte[] text, long start, long end) {
    int to =
        start >= 0 && (end < 0 || end > text.length)
            ? text.length
            : Values.within(end, text.length);
    int from = Values.within(Math.max(start, 0), to);
    return new String(text, from, to - from, UTF_8);
  }
}

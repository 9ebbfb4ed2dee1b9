package dev.cordwood.query.parse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unbescape.html.HtmlEscape;

/** The patterns of extract and format, such as {@code "ip=<ip> "}. */
final class TextPatternParser {
  private static final Pattern ENTITY = Pattern.compile("&#?[0-9A-Za-z]{1,32};?");
  private static final Set<String> ANONYMOUS = Set.of("_", "*");
  private static final Map<String, TextPattern.Conversion> CONVERSIONS =
      Suggestions.byKeyword(TextPattern.Conversion.values());

  private TextPatternParser() {}

  static TextPattern forExtract(Lexer lexer) {
    int start = lexer.position();
    TextPattern pattern = forFormat(lexer);
    if (pattern.fields().isEmpty()) {
      throw lexer.errorFrom(start, "the pattern needs a placeholder with a name, such as <ip>");
    }
    if (pattern.placeholders().stream()
        .skip(1)
        .anyMatch(placeholder -> placeholder.before().isEmpty())) {
      throw lexer.errorFrom(start, "the pattern needs text between its placeholders");
    }
    return pattern;
  }

  static TextPattern forFormat(Lexer lexer) {
    int start = lexer.position();
    // One char for each byte, so that bytes which are not UTF-8 come through.
    String bytes = new String(lexer.text("a pattern in quotes").bytes(), ISO_8859_1);
    List<TextPattern.Placeholder> placeholders = new ArrayList<>();
    int at = 0;
    for (int open = bytes.indexOf('<'); open >= 0; open = bytes.indexOf('<', at)) {
      int close = bytes.indexOf('>', open);
      if (close < 0) {
        throw lexer.errorFrom(
            start, "a placeholder needs a closing '>'; write &lt; for a plain '<'");
      }
      String inside =
          new String(bytes.substring(open + 1, close).getBytes(ISO_8859_1), UTF_8).strip();
      if (inside.endsWith("*") && !ANONYMOUS.contains(inside)) {
        throw lexer.errorFrom(start, "a placeholder cannot be a wildcard");
      }
      placeholders.add(placeholder(unescape(bytes.substring(at, open)), inside));
      at = close + 1;
    }
    return new TextPattern(placeholders, unescape(bytes.substring(at)));
  }

  private static TextPattern.Placeholder placeholder(Text before, String inside) {
    int colon = inside.indexOf(':');
    String field = inside.substring(colon + 1).strip();
    if (field.isEmpty() || ANONYMOUS.contains(inside)) {
      return new TextPattern.Placeholder(before, null, TextPattern.Conversion.NONE);
    }
    String conversion = inside.substring(0, Math.max(colon, 0)).strip();
    return new TextPattern.Placeholder(
        before, field, CONVERSIONS.getOrDefault(conversion, TextPattern.Conversion.NONE));
  }

  private static Text unescape(String bytes) {
    String unescaped =
        ENTITY
            .matcher(bytes)
            .replaceAll(
                entity ->
                    Matcher.quoteReplacement(
                        new String(character(entity.group()).getBytes(UTF_8), ISO_8859_1)));
    return Text.of(unescaped.getBytes(ISO_8859_1));
  }

  private static String character(String entity) {
    try {
      return HtmlEscape.unescapeHtml(entity);
    } catch (IllegalArgumentException beyondUnicode) {
      return "\ufffd";
    }
  }
}

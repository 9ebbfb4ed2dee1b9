package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.gotext.Expansion;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexException;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Functions whose first argument is a regular expression, and whose second is searched. */
final class RegexFunctions {
  /** A pattern, and roughly how large its counted repetitions make it. */
  private record Compiled(Regex regex, long size) {}

  private static final String DOT_EXCLUDES_NEWLINE = "(?-s)";
  private static final int MAX_CACHED = 32;
  private static final int LARGEST_CACHED = 20_000;
  private static final Map<String, Compiled> CACHE = new ConcurrentHashMap<>();

  private RegexFunctions() {}

  static void addTo(Functions.Builder table) {
    table.add("count", 2, RegexFunctions::count);
    table.add("regexReplaceAll", 3, in -> replace(in, in.string(2)));
    table.add("regexReplaceAllLiteral", 3, in -> replace(in, in.string(2).replace("$", "$$")));
  }

  private static long count(Arguments in) {
    byte[] text = in.string(1).getBytes(UTF_8);
    RegexMatcher matcher = regex(in).matcher().reset(text, 0, text.length);
    long count = 0;
    for (; matcher.find(); count++) {
      in.rendering().checkSearchTime();
    }
    return count;
  }

  private static String replace(Arguments in, String replacement) {
    Regex regex = regex(in);
    byte[] text = in.string(1).getBytes(UTF_8);
    if (!regex.find(text, 0, text.length)) {
      return in.string(1);
    }
    in.rendering().charge((long) replacement.length() * regex.groupNames().size());
    Expansion expansion = Expansion.of(replacement, regex.groupNames());
    RegexMatcher matcher = regex.matcher().reset(text, 0, text.length);
    ByteBuilder out = new ByteBuilder(text.length);
    Runnable checkSize = () -> BoundedText.checkLength(out.length());
    int copied = 0;
    while (matcher.find()) {
      in.rendering().checkSearchTime();
      in.rendering().charge(replacement.length());
      out.append(text, copied, matcher.start(0));
      expansion.append(matcher, text, out, checkSize);
      copied = matcher.end(0);
    }
    out.append(text, copied, text.length);
    return out.toString();
  }

  /** The pattern, once compiling it and one search are paid for. */
  private static Regex regex(Arguments in) {
    in.rendering().checkSearchTime();
    String pattern = in.string(0);
    Compiled compiled = CACHE.get(pattern);
    if (compiled == null) {
      compiled = compile(pattern);
      if (CACHE.size() >= MAX_CACHED) {
        CACHE.clear();
      }
      if (compiled.size <= LARGEST_CACHED) {
        CACHE.put(pattern, compiled);
      }
    }
    in.rendering().charge(compiled.size * (1 + in.string(1).length() / 32));
    return compiled.regex;
  }

  private static Compiled compile(String pattern) {
    try {
      return new Compiled(
          Regex.compile(DOT_EXCLUDES_NEWLINE + pattern),
          (long) pattern.length() * largestRepetition(pattern));
    } catch (RegexException e) {
      throw new TemplateException(
          String.valueOf(e.getMessage()).replace("`" + DOT_EXCLUDES_NEWLINE, "`"));
    }
  }

  private static int largestRepetition(String pattern) {
    int largest = 1;
    int number = 0;
    for (int at = 0; at < pattern.length(); at++) {
      char c = pattern.charAt(at);
      largest = c == '}' || c == ',' ? Math.max(largest, number) : largest;
      number = c >= '0' && c <= '9' ? Math.min(1000, number * 10 + c - '0') : 0;
    }
    return largest;
  }
}

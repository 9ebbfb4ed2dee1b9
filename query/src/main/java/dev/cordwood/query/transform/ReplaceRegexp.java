package dev.cordwood.query.transform;

import dev.cordwood.query.gotext.Expansion;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.function.Function;

/** {@code replace_regexp}. A field that a row lacks stays absent. */
final class ReplaceRegexp {
  private final RegexMatcher matcher;
  private final Expansion replacement;
  private final long limit;
  private final Allowance allowance;

  private ReplaceRegexp(
      RegexMatcher matcher, Expansion replacement, long limit, Allowance allowance) {
    this.matcher = matcher;
    this.replacement = replacement;
    this.limit = limit;
    this.allowance = allowance;
  }

  static Function<Allowance, Rewrite> compile(Transform.ReplaceRegexp pipe) {
    Regex regex = Regex.compile(pipe.pattern());
    Expansion replacement = Expansion.of(pipe.replacement().bytes(), regex.groupNames());
    return allowance ->
        Rewrite.ofValue(
            pipe.field(),
            pipe.field(),
            allowance,
            new ReplaceRegexp(regex.matcher(), replacement, pipe.limit(), allowance)::append);
  }

  private void append(Slice value, ByteBuilder out) {
    if (value.isEmpty()) {
      return;
    }
    int start = out.length();
    Runnable checkSize = () -> allowance.checkValue(out, start);
    int at = value.from();
    matcher.reset(value);
    for (long left = limit; left > 0 && matcher.find(); left--) {
      out.append(value.bytes(), at, matcher.start(0));
      replacement.append(matcher, value.bytes(), out, checkSize);
      at = matcher.end(0);
    }
    out.append(value.bytes(), at, value.to());
  }
}

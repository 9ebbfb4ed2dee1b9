package dev.cordwood.query.transform;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Transform;
import java.util.List;
import java.util.function.Function;

/** {@code extract_regexp}. Of two groups with one name, the later counts. */
final class ExtractRegexp {
  private ExtractRegexp() {}

  static Function<Allowance, Rewrite> compile(
      Transform.ExtractRegexp pipe, List<FieldPattern> needed) {
    Regex regex = Regex.compile(pipe.pattern());
    List<String> names =
        regex.groupNames().stream()
            .filter(name -> !name.isEmpty() && FieldPattern.anyMatches(needed, name))
            .distinct()
            .toList();
    int[] groups = names.stream().mapToInt(regex.groupNames()::lastIndexOf).toArray();
    return allowance -> {
      RegexMatcher matcher = regex.matcher();
      FieldFinder finder =
          (text, sink) -> {
            if (matcher.reset(text).find()) {
              for (int field = 0; field < groups.length; field++) {
                if (matcher.start(groups[field]) >= 0) {
                  sink.found(
                      field,
                      text.bytes(),
                      matcher.start(groups[field]),
                      matcher.end(groups[field]));
                }
              }
            }
          };
      return Findings.rewrite(pipe.from(), names, finder, allowance);
    };
  }
}

package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexMatcher;
import dev.cordwood.storage.bytes.Slice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code regexp}. In a line that matches, a group that took no part is an empty label. */
final class NamedGroups implements LineSyntax {
  private final List<String> names;
  private final byte[][] keys;
  private final RegexMatcher matcher;

  NamedGroups(Regex regex) {
    names = regex.groupNames();
    keys = names.stream().map(name -> name.getBytes(UTF_8)).toArray(byte[][]::new);
    matcher = regex.matcher();
  }

  @Override
  public List<String> labels() {
    return names.stream().filter(name -> !name.isEmpty()).map(LabelNames::of).toList();
  }

  @Override
  public @Nullable Fault parse(Slice line, Visitor visitor) {
    if (matcher.reset(line).find()) {
      for (int group = 1; group < keys.length; group++) {
        if (keys[group].length > 0) {
          visitor.label(
              keys[group],
              0,
              keys[group].length,
              line.bytes(),
              Math.max(matcher.start(group), 0),
              Math.max(matcher.end(group), 0));
        }
      }
    }
    return null;
  }
}

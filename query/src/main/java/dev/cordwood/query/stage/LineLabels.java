package dev.cordwood.query.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.bytes.Slice;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code json} or {@code logfmt} would find in one line, for routes that suggest labels. */
public final class LineLabels {
  /** A label, with the keys that lead to it if the line is JSON. */
  public record Found(String label, String value, @Nullable List<String> jsonPath) {}

  private LineLabels() {}

  public static Collection<Found> of(String line) {
    Map<String, Found> found = new LinkedHashMap<>();
    if (parse(new JsonMembers(), line, true, found) != null) {
      found.clear();
      var _ = parse(new LogfmtPairs(new Stage.Logfmt(false, false, List.of())), line, false, found);
    }
    return found.values();
  }

  private static LineSyntax.@Nullable Fault parse(
      LineSyntax syntax, String line, boolean json, Map<String, Found> into) {
    return syntax.parse(
        Slice.of(line),
        (key, keyFrom, keyTo, value, from, to) -> {
          String name = new String(key, keyFrom, keyTo - keyFrom, UTF_8);
          String label = LabelNames.of(name.strip());
          if (!label.isEmpty()) {
            into.putIfAbsent(
                label,
                new Found(
                    label,
                    new String(value, from, to - from, UTF_8),
                    json ? List.of(name.split(Character.toString(LineSyntax.NESTING), -1)) : null));
          }
        });
  }
}

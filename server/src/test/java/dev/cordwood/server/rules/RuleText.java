package dev.cordwood.server.rules;

import dev.cordwood.query.value.Durations;
import dev.cordwood.server.rules.config.Defaults;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.config.RuleFiles;
import dev.cordwood.server.rules.expression.Language;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rule files for tests. */
public final class RuleText {
  public static final Defaults DEFAULTS =
      new Defaults(
          Language.LOGQL,
          Durations.MINUTE,
          0,
          100,
          Map.of(),
          "",
          false,
          true,
          Map.of("TEAM", "db"));

  private RuleText() {}

  /** A file with one LogsQL group named g, whose rules are each one line of YAML. */
  public static String logsQl(String... rules) {
    return "groups:\n- name: g\n  type: vlogs\n  rules:\n"
        + Stream.of(rules).map(rule -> "  - " + rule + "\n").collect(Collectors.joining());
  }

  public static List<Rule> read(Path folder, String text) throws IOException {
    return RuleFiles.read(
            List.of(Files.writeString(folder.resolve("rules.yml"), text).toString()), DEFAULTS)
        .rules();
  }
}

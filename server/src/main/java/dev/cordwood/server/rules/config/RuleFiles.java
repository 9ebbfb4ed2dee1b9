package dev.cordwood.server.rules.config;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * All the rule files as they were read at one time.
 *
 * @param texts each file's content, by which a change is noticed
 * @param warnings what is allowed, but is probably a mistake
 */
public record RuleFiles(Map<Path, String> texts, List<Rule> rules, List<String> warnings) {
  private static final int MOST_BYTES = 16 << 20;

  /** Throws {@link RuleFileException} at the first fault. */
  public static RuleFiles read(List<String> patterns, Defaults defaults) {
    Map<Path, String> texts = new LinkedHashMap<>();
    Set<Path> seen = new HashSet<>();
    List<String> warnings = new ArrayList<>();
    for (String pattern : patterns) {
      try {
        List<Path> files = Globs.expand(pattern);
        if (files.isEmpty()) {
          warnings.add("no file matches -rule=" + pattern);
        }
        for (Path file : files) {
          if (seen.add(file.toAbsolutePath().normalize())) {
            texts.put(file, textOf(file));
          }
        }
      } catch (IOException e) {
        throw new RuleFileException("-rule=" + pattern, StartException.describe(e));
      }
    }
    List<Rule> rules = new ArrayList<>();
    texts.forEach((file, text) -> rules.addAll(parse(file, text, defaults)));
    checkOverlaps(rules, warnings);
    return new RuleFiles(texts, rules, warnings);
  }

  public String describe() {
    return "%d %s in %d %s"
        .formatted(
            rules.size(),
            rules.size() == 1 ? "rule" : "rules",
            texts.size(),
            texts.size() == 1 ? "file" : "files");
  }

  private static String textOf(Path file) throws IOException {
    long size = Files.size(file);
    if (!Files.isRegularFile(file)) {
      throw new RuleFileException(
          file.toString(), "this is not a file; name a folder's files as " + file.resolve("*.yml"));
    }
    if (size > MOST_BYTES) {
      throw new RuleFileException(file.toString(), "a rule file can have at most 16 MiB");
    }
    try {
      return Files.readString(file);
    } catch (CharacterCodingException _) {
      throw new RuleFileException(file.toString(), "this is not text in UTF-8");
    }
  }

  private static List<Rule> parse(Path file, String text, Defaults defaults) {
    List<Rule> rules = new ArrayList<>();
    Set<List<Object>> groups = new HashSet<>();
    for (Yaml document : Yaml.documents(file.toString(), text, defaults.environment())) {
      for (Yaml yaml : groupsIn(document)) {
        GroupReader reader = new GroupReader(file, yaml, defaults);
        if (!groups.add(List.of(reader.group.tenant(), reader.group.name()))) {
          throw yaml.refuse("the file already has a group " + Quoting.quote(reader.group.name()));
        }
        rules.addAll(reader.rules());
      }
    }
    return rules;
  }

  /** Loki's tools add a namespace, its API takes one bare group, and manuals show bare lists. */
  private static List<Yaml> groupsIn(Yaml document) {
    if (document.isList()) {
      return document.items();
    }
    if (document.members().keySet().containsAll(List.of("name", "rules"))) {
      return List.of(document);
    }
    Yaml groups = document.members(List.of("groups", "namespace")).get("groups");
    return groups == null ? List.of() : groups.items();
  }

  private static void checkOverlaps(List<Rule> rules, List<String> warnings) {
    Map<List<Object>, Rule> exact = new HashMap<>();
    Map<String, Rule> byProduct = new HashMap<>();
    for (Rule rule : rules) {
      Rule twin =
          exact.putIfAbsent(List.of(rule.group(), rule.product(), rule.expression().text()), rule);
      if (twin != null) {
        throw new RuleFileException(
            rule.place(), "the rule repeats the one at line " + twin.line());
      }
      Rule other = byProduct.putIfAbsent(rule.product(), rule);
      if (other != null && !other.group().tenant().equals(rule.group().tenant())) {
        warnings.add(
            "%s: the rule has the name and labels of another tenant's at %s, so their results may mix; set -rule.tenantLabel"
                .formatted(rule.place(), other.place()));
      }
    }
  }
}

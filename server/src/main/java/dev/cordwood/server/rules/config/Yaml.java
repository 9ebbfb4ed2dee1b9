package dev.cordwood.server.rules.config;

import dev.cordwood.query.parse.Suggestions;
import dev.cordwood.query.value.Quoting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** A value in a YAML file that knows its line. Asking for the wrong type refuses the file. */
final class Yaml {
  private static final Pattern VARIABLE = Pattern.compile("%\\{([A-Za-z_][\\w.-]*)}");
  private static final int MOST_ALIASES = 10_000;
  private static final int MOST_MERGES = 100;

  private record Source(String file, Map<String, String> environment) {}

  private final Source source;
  private final String name;
  private final int line;
  private final Node node;

  private Yaml(Source source, String name, Node place, Node node) {
    this.source = source;
    this.name = name;
    this.line = place.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    this.node = node;
  }

  static List<Yaml> documents(String file, String text, Map<String, String> environment) {
    LoadSettings settings =
        LoadSettings.builder()
            .setMaxAliasesForCollections(MOST_ALIASES)
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(text.length() + 2)
            .build();
    List<Yaml> documents = new ArrayList<>();
    try {
      for (Node root : new Compose(settings).composeAllFromString(text)) {
        documents.add(new Yaml(new Source(file, environment), "the file", root, root));
      }
    } catch (MarkedYamlEngineException e) {
      throw new RuleFileException(
          file + e.getProblemMark().map(mark -> ":" + (mark.getLine() + 1)).orElse(""),
          "this is not YAML: " + e.getProblem());
    } catch (YamlEngineException e) {
      throw new RuleFileException(file, "this is not YAML: " + e.getMessage());
    } catch (StackOverflowError _) {
      throw new RuleFileException(file, "it is nested too deeply");
    }
    return documents;
  }

  int line() {
    return line;
  }

  RuleFileException refuse(String reason) {
    return new RuleFileException(source.file() + ":" + line, reason);
  }

  RuleFileException expected(String what) {
    return refuse(
        name
            + " must be "
            + what
            + (node instanceof ScalarNode ? ", not " + Quoting.quote(text()) : ""));
  }

  boolean isList() {
    return node instanceof SequenceNode;
  }

  boolean isNull() {
    return node instanceof ScalarNode scalar
        && (node.getTag().equals(Tag.NULL)
            || (scalar.isPlain() && Set.of("", "~").contains(scalar.getValue())));
  }

  /** With {@code %{NAME}} replaced from the environment. */
  String text() {
    if (!(node instanceof ScalarNode scalar)) {
      throw refuse(name + " must be text; put it in quotes if it starts with { or [");
    }
    return isNull()
        ? ""
        : VARIABLE.matcher(scalar.getValue()).replaceAll(found -> variable(found.group(1)));
  }

  List<Yaml> items() {
    if (isNull()) {
      return List.of();
    }
    if (!(node instanceof SequenceNode sequence)) {
      // Without the value, which may be a header with a token.
      throw refuse(name + " must be a list");
    }
    return sequence.getValue().stream()
        .map(item -> new Yaml(source, "an item of " + name, item, item))
        .toList();
  }

  Map<String, Yaml> members() {
    Map<String, Yaml> members = new LinkedHashMap<>();
    Deque<Yaml> pending = new ArrayDeque<>(List.of(this));
    for (int merges = 0; !pending.isEmpty(); merges++) {
      if (merges > MOST_MERGES) {
        throw refuse(name + " merges too many others, or itself");
      }
      Map<String, Yaml> own = pending.pop().ownMembers();
      Yaml merged = own.remove("<<");
      own.forEach(members::putIfAbsent);
      if (merged != null) {
        (merged.isList() ? merged.items() : List.of(merged)).reversed().forEach(pending::push);
      }
    }
    return members;
  }

  /** The members that have a value, after refusing any other key than these. */
  Map<String, Yaml> members(List<String> known) {
    Map<String, Yaml> members = members();
    members.forEach(
        (key, value) -> {
          if (!known.contains(key)) {
            String nearest = Suggestions.nearest(key, known);
            throw value.refuse(
                "unknown key %s; %s"
                    .formatted(
                        Quoting.quote(key),
                        nearest == null
                            ? "expected one of " + String.join(", ", known)
                            : "did you mean " + nearest + "?"));
          }
        });
    members.values().removeIf(Yaml::isNull);
    return members;
  }

  private Map<String, Yaml> ownMembers() {
    Map<String, Yaml> members = new LinkedHashMap<>();
    if (isNull()) {
      return members;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw expected("keys with values");
    }
    for (NodeTuple pair : mapping.getValue()) {
      String key = new Yaml(source, "a key", pair.getKeyNode(), pair.getKeyNode()).text();
      Yaml value = new Yaml(source, key, pair.getKeyNode(), pair.getValueNode());
      if (members.put(key, value) != null) {
        throw value.refuse("the key " + Quoting.quote(key) + " comes twice");
      }
    }
    return members;
  }

  private String variable(String variable) {
    String value = source.environment().get(variable);
    if (value == null) {
      throw refuse("the environment variable " + variable + " is not set");
    }
    return Matcher.quoteReplacement(value);
  }
}

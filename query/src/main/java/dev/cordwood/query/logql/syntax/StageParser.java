package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.stage.JsonPath;
import dev.cordwood.query.stage.LineFilters;
import dev.cordwood.query.stage.LinePattern;
import dev.cordwood.query.template.Functions;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The stages of a pipeline. */
final class StageParser {
  private final Tokens tokens;
  private final LabelTestParser tests;

  StageParser(Tokens tokens) {
    this.tokens = tokens;
    this.tests = new LabelTestParser(tokens);
  }

  boolean atStage() {
    return tokens.at("|") || tokens.at("!=") || tokens.at("!~") || tokens.at("!>");
  }

  Stage stage() {
    tokens.countPart();
    for (Stage.Search search : Stage.Search.values()) {
      boolean negated = tokens.at("!");
      if (tokens.accept(search.symbol(negated))) {
        return lineFilter(search, negated);
      }
    }
    tokens.expect("|");
    String name = tokens.word();
    boolean compared = tokens.wordPrecedes("=", ">", "<");
    Supplier<Stage> rule = compared ? null : rule(name.toLowerCase(Locale.ROOT));
    if (rule != null) {
      tokens.expect(name);
      return rule.get();
    }
    if (name.isEmpty() ? !tokens.at("(") : !(compared || tokens.wordPrecedes("!=", "!~"))) {
      throw name.isEmpty()
          ? tokens.expected("a stage or a label filter")
          : tokens.errorHere(
              "there is no stage '" + name + "', and a label filter needs a comparison");
    }
    return new Stage.LabelFilter(tests.test());
  }

  private @Nullable Supplier<Stage> rule(String name) {
    return switch (name) {
      case "json" -> () -> new Stage.Json(picks(JsonPath::check));
      case "logfmt" -> this::logfmt;
      case "regexp" -> () -> new Stage.Regexp(tokens.checked(StageParser::checkGroups));
      case "pattern" ->
          () -> new Stage.Pattern(tokens.checked(pattern -> checkCaptures(pattern, true)));
      case "unpack" -> Stage.Unpack::new;
      case "decolorize" -> Stage.Decolorize::new;
      case "line_format" -> () -> new Stage.LineFormat(template());
      case "label_format" -> this::labelFormat;
      case "drop" -> () -> select(false);
      case "keep" -> () -> select(true);
      case "unwrap" -> this::unwrap;
      default -> null;
    };
  }

  private Stage lineFilter(Stage.Search search, boolean negated) {
    List<Stage.Needle> needles = new ArrayList<>();
    do {
      needles.add(needle(search));
    } while (tokens.accept("or"));
    return new Stage.LineFilter(search, negated, needles);
  }

  private Stage.Needle needle(Stage.Search search) {
    if (tokens.at("ip")) {
      if (search != Stage.Search.TEXT) {
        throw tokens.errorHere("ip() goes only with |= and !=");
      }
      return new Stage.Needle(Text.of(tests.addresses()), true);
    }
    if (search == Stage.Search.TEXT) {
      return new Stage.Needle(tokens.text(), false);
    }
    tokens.countPart();
    return new Stage.Needle(
        Text.of(
            tokens.checked(
                search == Stage.Search.REGEXP
                    ? StageParser::compile
                    : pattern -> checkCaptures(pattern, false))),
        false);
  }

  private static Regex compile(String pattern) {
    // Errors must show the pattern as it was written.
    Regex.compile(pattern);
    return Regex.compile(LineFilters.withinLines(pattern));
  }

  private static void checkGroups(String pattern) {
    List<String> names =
        compile(pattern).groupNames().stream().filter(name -> !name.isEmpty()).toList();
    if (names.isEmpty()) {
      throw new IllegalArgumentException("regexp needs a named group, such as (?P<status>\\d+)");
    }
    if (Set.copyOf(names).size() < names.size()) {
      throw new IllegalArgumentException("two groups have the same name");
    }
  }

  private static void checkCaptures(String pattern, boolean named) {
    if (LinePattern.parse(pattern).labels().isEmpty() == named) {
      throw new IllegalArgumentException(
          named
              ? "pattern needs a named capture, such as <status>"
              : "a line filter's pattern can have only the capture <_>");
    }
  }

  private Stage logfmt() {
    boolean strict = false;
    boolean keepEmpty = false;
    while (tokens.at("--")) {
      if (tokens.accept("--strict")) {
        strict = true;
      } else if (tokens.accept("--keep-empty")) {
        keepEmpty = true;
      } else {
        throw tokens.errorHere("logfmt has only the flags --strict and --keep-empty");
      }
    }
    return new Stage.Logfmt(strict, keepEmpty, picks(StageParser::checkKey));
  }

  private static void checkKey(String key) {
    if (!key.matches("[^\\s=\"]++|\"[^\"]++\"")) {
      throw new IllegalArgumentException("expected one key of logfmt, with no space or '='");
    }
  }

  private List<Stage.Pick> picks(Consumer<String> check) {
    if (tokens.word().isEmpty()) {
      return List.of();
    }
    return tokens.list(
        () -> {
          tokens.countPart();
          String label = tokens.label();
          return new Stage.Pick(label, tokens.accept("=") ? tokens.checked(check) : label);
        });
  }

  private String template() {
    return tokens.checked(text -> Template.parse(text, Functions.LOGQL));
  }

  private Stage labelFormat() {
    Set<String> targets = new HashSet<>();
    return new Stage.LabelFormat(
        tokens.list(
            () -> {
              tokens.countPart();
              int start = tokens.position();
              String label = tokens.label();
              if (!targets.add(label) || label.equals(LabelNames.ERROR)) {
                throw tokens.errorFrom(
                    start,
                    label.equals(LabelNames.ERROR)
                        ? "label_format cannot set " + label
                        : "label_format sets " + label + " twice");
              }
              tokens.expect("=");
              return tokens.atString()
                  ? new Stage.Setting(label, template(), false)
                  : new Stage.Setting(label, tokens.label(), true);
            }));
  }

  private Stage select(boolean keep) {
    List<String> labels = new ArrayList<>();
    List<Filter.LabelMatcher> matchers = new ArrayList<>();
    do {
      if (tokens.wordPrecedes("=", "!=", "!~")) {
        tokens.countPart();
        matchers.add(tests.matcher());
      } else {
        labels.add(tokens.label());
      }
    } while (tokens.accept(","));
    return new Stage.Select(keep, labels, matchers);
  }

  private Stage unwrap() {
    if (!tokens.wordPrecedes("(")) {
      return new Stage.Unwrap(tokens.label(), LabelTest.Unit.NUMBER);
    }
    boolean bytes = tokens.accept("bytes");
    if (!bytes && !tokens.accept("duration") && !tokens.accept("duration_seconds")) {
      throw tokens.errorHere(
          "there is no conversion '"
              + tokens.word()
              + "', only duration, duration_seconds and bytes");
    }
    tokens.expect("(");
    String label = tokens.label();
    tokens.expect(")");
    return new Stage.Unwrap(label, bytes ? LabelTest.Unit.BYTES : LabelTest.Unit.DURATION);
  }
}

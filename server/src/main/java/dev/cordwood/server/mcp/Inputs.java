package dev.cordwood.server.mcp;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.HttpError;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * The arguments of a call, held to its tool's schema. Numbers may come as strings, and the reverse.
 */
final class Inputs {
  private final Tool tool;
  private final Map<String, String> values = new LinkedHashMap<>();

  /** Throws {@link HttpError} if an argument is unknown, missing or wrong. */
  Inputs(Tool tool, JsonNode given) {
    this.tool = tool;
    List<String> names = tool.inputs().stream().map(Input::name).toList();
    for (String name : given.propertyNames()) {
      if (!names.contains(name)) {
        throw new HttpError(
            400,
            "%s has no argument %s; it takes %s"
                .formatted(tool.name(), Quoting.quote(name), String.join(", ", names)));
      }
    }
    tool.inputs().forEach(input -> values.put(input.name(), read(input, given.path(input.name()))));
  }

  /** Empty if it was left out. */
  String text(String name) {
    return values.getOrDefault(name, "");
  }

  int count(String name) {
    return Integer.parseInt(text(name));
  }

  /** The query, or else the tool's name. */
  String summary() {
    return text("query").isBlank() ? tool.name() : text("query");
  }

  HttpError expected(String name, String what) {
    return expected(name, what, Quoting.quote(text(name)));
  }

  private static String read(Input input, JsonNode given) {
    if (given.isContainer()) {
      throw expected(input.name(), "a single value", given.isArray() ? "an array" : "an object");
    }
    String text = (given.isMissingNode() || given.isNull()) ? "" : given.asString();
    return switch (input) {
      case Input.Words(String name, boolean required, String help) -> {
        if (required && text.isBlank()) {
          throw new HttpError(400, "the argument %s is missing. %s".formatted(name, help));
        }
        yield text;
      }
      case Input.Choice(String name, List<String> choices, _) -> {
        String choice = text.toLowerCase(Locale.ROOT);
        if (!text.isEmpty() && !choices.contains(choice)) {
          throw expected(name, "one of " + String.join(", ", choices), Quoting.quote(text));
        }
        yield choice;
      }
      case Input.Count(String name, int least, int usual, int most, _) -> {
        String digits = text.isEmpty() ? Integer.toString(usual) : text.replaceFirst("\\.0$", "");
        if (!digits.matches("\\d{1,9}")
            || Integer.parseInt(digits) < least
            || Integer.parseInt(digits) > most) {
          throw expected(
              name, "a whole number from %d to %d".formatted(least, most), Quoting.quote(text));
        }
        yield digits;
      }
    };
  }

  private static HttpError expected(String name, String what, String found) {
    return new HttpError(400, "the argument %s must be %s, not %s".formatted(name, what, found));
  }
}

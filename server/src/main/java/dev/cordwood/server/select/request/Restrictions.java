package dev.cordwood.server.select.request;

import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.Fields;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

/** The arguments by which a proxy narrows what a query sees. All copies of each one apply. */
final class Restrictions {
  private static final String HIDDEN = "hidden_fields_filters";

  private Restrictions() {}

  static Filter extraFilter(Parameters parameters) {
    List<Filter> filters = new ArrayList<>();
    addFilters(parameters, "extra_filters", Restrictions::onField, filters);
    addFilters(parameters, "extra_stream_filters", Restrictions::onLabel, filters);
    return Filter.and(filters);
  }

  static List<FieldPattern> hiddenFields(Parameters parameters) {
    List<String> names = new ArrayList<>();
    for (String text : parameters.arguments().all(HIDDEN)) {
      if (text.stripLeading().startsWith("[")) {
        names.addAll(readJson(HIDDEN, text, json -> strings(HIDDEN, json)));
      } else {
        Stream.of(text.split(","))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .forEach(names::add);
      }
    }
    return names.stream().map(Restrictions::pattern).toList();
  }

  private static FieldPattern pattern(String name) {
    return name.endsWith("*")
        ? FieldPattern.startingWith(name.substring(0, name.length() - 1))
        : FieldPattern.of(name);
  }

  private static void addFilters(
      Parameters parameters,
      String argument,
      BiFunction<String, List<Text>, Filter> member,
      List<Filter> filters) {
    for (String text : parameters.arguments().all(argument)) {
      if (text.isEmpty()) {
        continue;
      }
      try {
        filters.add(LogsQl.parseFilter(text, parameters.now(), ZoneId.systemDefault()));
      } catch (QuerySyntaxException e) {
        // No JSON object with a member is also LogsQL.
        if (!text.matches("(?s)\\s*\\{\\s*\".*")) {
          throw new HttpError(400, "cannot parse " + argument + ": " + e.getMessage());
        }
        filters.addAll(readJson(argument, text, json -> members(argument, json, member)));
      }
    }
  }

  private static List<Filter> members(
      String argument, JsonParser json, BiFunction<String, List<Text>, Filter> member) {
    List<Filter> filters = new ArrayList<>();
    for (String name = json.nextName(); name != null; name = json.nextName()) {
      json.nextToken();
      filters.add(member.apply(name, strings(argument, json).stream().map(Text::of).toList()));
    }
    return filters;
  }

  private static Filter onField(String field, List<Text> values) {
    if (field.equals(Fields.TIME) || field.equals(Fields.STREAM)) {
      throw new HttpError(400, "extra_filters can test " + field + " only in LogsQL, not in JSON");
    }
    return new Filter.OnField(pattern(field), new Condition.In(new Values.Listed(values)));
  }

  private static Filter onLabel(String label, List<Text> values) {
    return values.isEmpty()
        ? Filter.NONE
        : new Filter.Streams(
            values.stream()
                .map(value -> List.of(new Filter.LabelMatcher(label, false, false, value)))
                .toList());
  }

  /** The string or the array of strings that the parser is at. */
  private static List<String> strings(String argument, JsonParser json) {
    if (json.currentToken() == JsonToken.VALUE_STRING) {
      return List.of(json.getString());
    }
    List<String> strings = new ArrayList<>();
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() == JsonToken.VALUE_STRING) {
        strings.add(json.getString());
      }
    }
    if (json.currentToken() != JsonToken.END_ARRAY) {
      throw new HttpError(
          400,
          "the JSON in %s can hold only strings, not %s".formatted(argument, json.getString()));
    }
    return strings;
  }

  private static <T> T readJson(String argument, String text, Function<JsonParser, T> reader) {
    try (JsonParser json = JsonMapper.shared().createParser(text)) {
      json.nextToken();
      T value = reader.apply(json);
      if (json.nextToken() != null) {
        throw new HttpError(400, argument + " has more text after its JSON");
      }
      return value;
    } catch (JacksonException e) {
      throw new HttpError(400, "cannot parse " + argument + " as JSON: " + e.getOriginalMessage());
    }
  }
}

package dev.cordwood.server.loki;

import dev.cordwood.query.gotext.ByteSizes;
import dev.cordwood.query.gotext.GoDurations;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.stage.LineLabels;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.value.Durations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/**
 * The routes that tell which labels the newest lines of a query have, or would have once parsed.
 */
final class FieldRoutes {
  private static final int USUAL_LIMIT = 1000;

  /** What the lines have shown of one label. */
  private static final class Field {
    final SortedSet<String> values = new TreeSet<>();
    final SortedSet<String> parsers = new TreeSet<>();
    @Nullable List<String> jsonPath;
  }

  private FieldRoutes() {}

  static void fields(LokiSearch search) {
    long limit =
        search.arguments.limit("limit", search.arguments.limit("field_limit", USUAL_LIMIT));
    SortedMap<String, Field> fields = detect(search);
    search.reply(
        json -> {
          if (!fields.isEmpty()) {
            json.writeArrayPropertyStart("fields");
            fields.entrySet().stream()
                .limit(limit)
                .forEach(each -> write(each.getKey(), each.getValue(), json));
            json.writeEndArray().writeNumberProperty("limit", limit);
          }
        });
  }

  static void values(LokiSearch search) {
    String name = search.nameInPath();
    long limit = search.arguments.limit("limit", USUAL_LIMIT);
    Field field = detect(search).get(name);
    search.reply(
        json -> {
          if (field != null) {
            writeStrings(field.values.stream().limit(limit).toList(), json.writeName("values"))
                .writeNumberProperty("limit", limit);
          }
        });
  }

  private static SortedMap<String, Field> detect(LokiSearch search) {
    Expr.Logs logs = search.logs();
    List<Stage> stages = new ArrayList<>(logs.stages());
    stages.add(
        new Stage.LabelFormat(
            List.of(new Stage.Setting(LabelNames.LEVEL, "{{." + LabelNames.LEVEL + "}}", false))));
    SortedMap<String, Field> fields = new TreeMap<>();
    for (Entry entry :
        Entries.first(
            search,
            new Expr.Logs(logs.selector(), stages),
            search.arguments.halfOpenSpan(Durations.HOUR),
            true,
            search.arguments.limit("line_limit", QueryRoutes.USUAL_LINES))) {
      search.check();
      entry.forEachLabel(
          Set.of(Entry.Kind.METADATA, Entry.Kind.PARSED),
          (name, value) -> note(search, fields, name, value));
      Set<String> stored = entry.labels(Set.of(Entry.Kind.STREAM, Entry.Kind.METADATA)).keySet();
      for (LineLabels.Found found : LineLabels.of(entry.line())) {
        boolean taken = stored.contains(found.label());
        Field field =
            note(
                search, fields, found.label() + (taken ? LabelNames.EXTRACTED : ""), found.value());
        field.parsers.add(found.jsonPath() == null ? "logfmt" : "json");
        field.jsonPath = field.jsonPath == null ? found.jsonPath() : field.jsonPath;
      }
    }
    fields
        .entrySet()
        .removeIf(each -> each.getValue().values.isEmpty() || each.getKey().startsWith("__error"));
    return fields;
  }

  private static Field note(
      LokiSearch search, Map<String, Field> fields, String name, String value) {
    Field field =
        fields.computeIfAbsent(
            name,
            _ -> {
              search.keep(256 + 4L * name.length());
              return new Field();
            });
    if (!value.isEmpty() && field.values.add(value)) {
      search.search.keep(value);
    }
    return field;
  }

  private static void write(String name, Field field, JsonGenerator json) {
    json.writeStartObject()
        .writeStringProperty("label", name)
        .writeStringProperty("type", typeOf(field.values));
    json.writeNumberProperty("cardinality", field.values.size()).writeName("parsers");
    if (field.parsers.isEmpty()) {
      json.writeNull();
    } else {
      writeStrings(field.parsers, json);
    }
    if (field.jsonPath != null) {
      writeStrings(field.jsonPath, json.writeName("jsonPath"));
    }
    json.writeEndObject();
  }

  /** The narrowest type that all the values have. */
  private static String typeOf(Set<String> values) {
    Predicate<Predicate<String>> all = test -> values.stream().allMatch(test);
    if (all.test(value -> value.matches("[-+]?\\d{1,18}"))) {
      return "int";
    } else if (all.test(value -> GoNumbers.parseFloat(value) != null)) {
      return "float";
    } else if (all.test(
        value -> value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false"))) {
      return "boolean";
    } else if (all.test(value -> GoDurations.parse(value) != null)) {
      return "duration";
    }
    return all.test(value -> ByteSizes.parse(value) != null) ? "bytes" : "string";
  }

  private static JsonGenerator writeStrings(Collection<String> strings, JsonGenerator json) {
    json.writeStartArray();
    strings.forEach(json::writeString);
    return json.writeEndArray();
  }
}

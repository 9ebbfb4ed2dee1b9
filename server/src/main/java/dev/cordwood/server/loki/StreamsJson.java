package dev.cordwood.server.loki;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.select.request.Search;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.core.JsonGenerator;

/**
 * Writes lines in streams.
 *
 * @param categorized whether each line has its own metadata and parsed labels; otherwise they tell
 *     streams apart
 */
record StreamsJson(boolean categorized) {
  private static final String CATEGORIZE = "categorize-labels";

  static StreamsJson askedBy(Search search) {
    return new StreamsJson(
        Stream.of(search.header("X-Loki-Response-Encoding-Flags").split(","))
            .map(String::strip)
            .anyMatch(CATEGORIZE::equals));
  }

  /** Writes each stream once, as the list {@code member}. */
  void write(List<Entry> entries, String member, JsonGenerator json) {
    Map<String, List<Entry>> streams = new TreeMap<>();
    entries.forEach(
        entry -> streams.computeIfAbsent(key(labels(entry)), _ -> new ArrayList<>()).add(entry));
    writeStreams(streams.values(), member, json);
  }

  /** The same in the lines' order, with a stream for each. */
  void writeInOrder(List<Entry> entries, String member, JsonGenerator json) {
    writeStreams(entries.stream().map(List::of).toList(), member, json);
  }

  private void writeStreams(Collection<List<Entry>> streams, String member, JsonGenerator json) {
    // Readers need the flags first.
    if (categorized) {
      json.writeArrayPropertyStart("encodingFlags").writeString(CATEGORIZE).writeEndArray();
    }
    json.writeArrayPropertyStart(member);
    for (List<Entry> stream : streams) {
      writeLabels(labels(stream.getFirst()), json.writeStartObject().writeName("stream"))
          .writeArrayPropertyStart("values");
      stream.forEach(entry -> write(entry, json));
      json.writeEndArray().writeEndObject();
    }
    json.writeEndArray();
  }

  static JsonGenerator writeLabels(Map<String, String> labels, JsonGenerator json) {
    json.writeStartObject();
    labels.forEach(json::writeStringProperty);
    return json.writeEndObject();
  }

  private Map<String, String> labels(Entry entry) {
    return categorized ? entry.stream() : entry.allLabels();
  }

  private static String key(Map<String, String> labels) {
    StringBuilder key = new StringBuilder();
    labels.forEach((name, value) -> key.append(name).append('=').append(Quoting.quote(value)));
    return key.toString();
  }

  private void write(Entry entry, JsonGenerator json) {
    json.writeStartArray().writeString(Long.toString(entry.time())).writeString(entry.line());
    if (categorized) {
      json.writeStartObject();
      if (!entry.metadata().isEmpty()) {
        writeLabels(entry.metadata(), json.writeName("structuredMetadata"));
      }
      if (!entry.parsed().isEmpty()) {
        writeLabels(entry.parsed(), json.writeName("parsed"));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}

package dev.cordwood.server.loki;

import dev.cordwood.server.select.request.Search;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
        entry -> streams.computeIfAbsent(key(entry), _ -> new ArrayList<>()).add(entry));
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
      writeLabels(stream.getFirst(), kindsOfStreams(), json.writeStartObject().writeName("stream"))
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

  private static JsonGenerator writeLabels(Entry entry, Set<Entry.Kind> kinds, JsonGenerator json) {
    json.writeStartObject();
    entry.forEachLabel(kinds, json::writeStringProperty);
    return json.writeEndObject();
  }

  private Set<Entry.Kind> kindsOfStreams() {
    return categorized ? Set.of(Entry.Kind.STREAM) : Entry.ALL_KINDS;
  }

  /** No value has a NUL without a 1 after it, so two of them end one. */
  private String key(Entry entry) {
    StringBuilder key = new StringBuilder(256);
    entry.forEachLabel(
        kindsOfStreams(),
        (name, value) ->
            key.append(name).append('=').append(value.replace("\0", "\0\1")).append("\0\0"));
    return key.toString();
  }

  private void write(Entry entry, JsonGenerator json) {
    json.writeStartArray().writeString(Long.toString(entry.time())).writeString(entry.line());
    if (categorized) {
      json.writeStartObject();
      if (entry.has(Entry.Kind.METADATA)) {
        writeLabels(entry, Set.of(Entry.Kind.METADATA), json.writeName("structuredMetadata"));
      }
      if (entry.has(Entry.Kind.PARSED)) {
        writeLabels(entry, Set.of(Entry.Kind.PARSED), json.writeName("parsed"));
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }
}

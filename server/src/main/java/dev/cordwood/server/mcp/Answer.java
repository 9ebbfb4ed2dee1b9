package dev.cordwood.server.mcp;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A tool's result: one JSON object, in which log text is only ever the content of strings. */
final class Answer {
  /** For all its lists together. It is about as much as assistants accept from a tool. */
  static final int MOST_BYTES = 40_000;

  private static final int LEAST_VALUE_LENGTH = 1000;
  private static final int MOST_VALUE_LENGTH = 12_000;

  final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final Set<String> notes = new LinkedHashSet<>();
  private boolean truncated;
  private boolean hasShortened;

  /** A list of at most {@code limit} items, which may take so many bytes. */
  Listing list(String name, int limit, int bytes) {
    return new Listing(this, name, json.putArray(name), limit, bytes);
  }

  Listing list(String name, int limit) {
    return list(name, limit, MOST_BYTES);
  }

  /** Tells which times were read. An open end is null. */
  void range(TimeRange times) {
    json.putObject("range")
        .put("start", times.min() == Long.MIN_VALUE ? null : Rfc3339.format(times.min()))
        .put("end", times.max() == Long.MAX_VALUE ? null : Rfc3339.format(times.max() + 1));
  }

  void note(String note) {
    notes.add(note);
  }

  void noteCut(String note) {
    truncated = true;
    notes.add(note);
  }

  void noteOmission(@Nullable String omission) {
    if (omission != null) {
      json.put("partial", true);
      notes.add(omission);
    }
  }

  /** The value, cut short if it is long. The fewer items are asked for, the longer each may be. */
  String value(String text, int items) {
    int most = Math.max(LEAST_VALUE_LENGTH, MOST_VALUE_LENGTH / Math.max(1, items));
    if (text.length() > most && !hasShortened) {
      hasShortened = true;
      noteCut(
          "Long values are cut where they say so. Asking for fewer items gives each more room, up to %d characters."
              .formatted(MOST_VALUE_LENGTH));
    }
    return shortened(text, most);
  }

  static String shortened(String text, int most) {
    if (text.length() <= most) {
      return text;
    }
    int end = Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most;
    return "%s…[%d more characters]"
        .formatted(text.substring(0, end), text.codePointCount(end, text.length()));
  }

  String toJson() {
    json.put("truncated", truncated);
    notes.forEach(json.putArray("notes")::add);
    return JsonMapper.shared().writeValueAsString(json);
  }
}

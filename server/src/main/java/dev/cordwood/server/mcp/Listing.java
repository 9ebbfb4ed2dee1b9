package dev.cordwood.server.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.column.Column;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A list in an {@link Answer}. Offer it one item more than its limit, so that it can tell of the
 * rest.
 */
final class Listing {
  private final Answer answer;
  private final String name;
  private final ArrayNode items;
  private final int limit;
  private int bytesLeft;
  private boolean full;
  private String remedy = "Narrow the query or the range.";

  Listing(Answer answer, String name, ArrayNode items, int limit, int bytes) {
    this.answer = answer;
    this.name = name;
    this.items = items;
    this.limit = limit;
    this.bytesLeft = bytes;
  }

  /** Sets the sentence that tells how to see what is cut. */
  Listing withRemedy(String sentence) {
    remedy = sentence;
    return this;
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  String value(String text) {
    return answer.value(text, limit);
  }

  /** Adds these fields of a row, except the empty ones. */
  void addRow(Batch batch, int row, Collection<String> fields) {
    add(
        item -> {
          for (String field : fields) {
            Column column = batch.column(field);
            if (!column.isEmpty(row)) {
              item.put(field, value(column.string(row)));
            }
          }
        });
  }

  /** Adds the item that {@code filler} makes, if there is room. */
  void add(Consumer<ObjectNode> filler) {
    if (full) {
      return;
    }
    if (items.size() == limit) {
      close("\"%s\" has only %d, which is its limit; there are more.".formatted(name, limit));
      return;
    }
    ObjectNode item = items.objectNode();
    filler.accept(item);
    int bytes = bytesOf(item);
    if (bytes <= bytesLeft) {
      bytesLeft -= bytes;
      items.add(item);
    } else if (items.isEmpty()) {
      items.add(whatFits(item));
      close(
          "\"%s\" has only one item, and only those of its fields that fit a result."
              .formatted(name));
    } else {
      close(
          "\"%s\" has only %d, which fill its part of a result; there are more."
              .formatted(name, items.size()));
    }
  }

  void reverse() {
    List<JsonNode> reversed = List.copyOf(items.values()).reversed();
    items.removeAll().addAll(reversed);
  }

  private ObjectNode whatFits(ObjectNode item) {
    ObjectNode kept = items.objectNode();
    item.forEachEntry(
        (field, value) -> {
          int bytes = bytesOf(items.objectNode().set(field, value));
          if (bytes <= bytesLeft) {
            bytesLeft -= bytes;
            kept.set(field, value);
          }
        });
    return kept;
  }

  private void close(String note) {
    full = true;
    answer.noteCut(note + " " + remedy);
  }

  /** With the comma after it. */
  static int bytesOf(JsonNode item) {
    return JsonMapper.shared().writeValueAsString(item).getBytes(UTF_8).length + 1;
  }
}

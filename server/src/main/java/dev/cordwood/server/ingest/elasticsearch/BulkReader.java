package dev.cordwood.server.ingest.elasticsearch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a bulk body: for each item an action and then, unless it deletes, a document. */
final class BulkReader {
  private static final int MAX_INDEX_BYTES = 255;
  private static final Action[] ACTIONS = Action.values();
  private static final Refusal NOT_AN_ACTION =
      Refusal.malformed("expected the action {\"create\":{}} or {\"index\":{}} before a document");
  private static final Refusal NO_DOCUMENT =
      Refusal.malformed("the action has no document after it");
  private static final Refusal ONLY_ADDS =
      Refusal.malformed("logs cannot be updated or deleted here; use the action create or index");

  @SuppressWarnings("ImmutableEnumChecker")
  private enum Action {
    CREATE("create"),
    INDEX("index"),
    UPDATE("update"),
    DELETE("delete");

    final byte[] key;
    final byte[] indexField;

    Action(String name) {
      key = ('"' + name + '"').getBytes(UTF_8);
      indexField = (name + "._index").getBytes(UTF_8);
    }
  }

  private final RowSink sink;
  private final JsonRecords records;
  private final String defaultIndex;
  private final BulkItems items;
  private String index = "";
  private byte[] indexBytes = {};

  BulkReader(RowSink sink, JsonRecords records, String defaultIndex, BulkItems items) {
    this.sink = sink;
    this.records = records;
    this.defaultIndex = defaultIndex;
    this.items = items;
  }

  void read() throws IOException {
    while (records.next()) {
      Refusal unreadable = records.refusal();
      Action action = unreadable == null ? action(records.text()) : null;
      if (action == null) {
        refuse(defaultIndex, records.line(), unreadable == null ? NOT_AN_ACTION : unreadable);
      } else {
        item(action, indexOf(action, records.fields()), records.line());
      }
    }
  }

  private void item(Action action, String itemIndex, long actionLine) throws IOException {
    if (action != Action.DELETE && !records.next()) {
      refuse(itemIndex, actionLine, NO_DOCUMENT);
    } else if (action == Action.DELETE || action == Action.UPDATE) {
      refuse(itemIndex, actionLine, ONLY_ADDS);
    } else {
      document(itemIndex);
    }
  }

  private void document(String itemIndex) throws IOException {
    Refusal refusal = records.refusal();
    if (refusal != null) {
      refuse(itemIndex, records.line(), refusal);
    } else {
      items.add(itemIndex, records.line(), sink.add(records.fields(), records.line()));
    }
  }

  private void refuse(String itemIndex, long line, Refusal refusal) throws IOException {
    sink.refuse(line, refusal);
    items.add(itemIndex, line, refusal);
  }

  /** Goes by the object's first key, since an empty {@code {"create":{}}} has no fields. */
  private static @Nullable Action action(Slice json) {
    int quote = Bytes.indexOf(json.bytes(), json.from(), json.to(), (byte) '"');
    for (int i = 0; quote >= 0 && i < ACTIONS.length; i++) {
      byte[] key = ACTIONS[i].key;
      if (Bytes.equal(
          json.bytes(), quote, Math.min(quote + key.length, json.to()), key, 0, key.length)) {
        return ACTIONS[i];
      }
    }
    return null;
  }

  private String indexOf(Action action, FieldList fields) {
    int field = fields.indexOf(action.indexField);
    if (field < 0 || FieldList.length(fields.value(field)) > MAX_INDEX_BYTES) {
      return defaultIndex;
    }
    if (!fields.spells(fields.value(field), indexBytes)) {
      index = fields.text(fields.value(field));
      indexBytes = index.getBytes(UTF_8);
    }
    return index;
  }
}

package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;

/** The tools that list names or values with their counts. */
final class ListTools {
  private ListTools() {}

  static void fieldNames(Call call) {
    list(call, "fields", "name", new Pipe.FieldNames(substring(call), "name"), "name", "hits");
  }

  static void fieldValues(Call call) {
    values(call, "values", "value", call.inputs().text("field"));
  }

  static void streams(Call call) {
    values(call, "streams", "stream", Fields.STREAM);
  }

  /** With a limit of its own, the pipe would give any values, and no counts. */
  private static void values(Call call, String list, String key, String field) {
    Pipe.FieldValues pipe = new Pipe.FieldValues(field, substring(call), Pipe.NO_LIMIT);
    list(call, list, key, pipe, field, pipe.hitsField());
  }

  private static void list(
      Call call, String list, String key, Pipe counter, String field, String hits) {
    int limit = call.inputs().count("limit");
    QueryRequest request = call.request(call.logsQl());
    Pipe commonest =
        Pipe.Sort.by(new SortKey(hits, true), new SortKey(field, false)).withPage(0, limit + 1L);
    Listing items = call.answer().list(list, limit);
    call.search()
        .forEachRow(
            request.withQuery(request.query().then(counter).then(commonest)),
            (batch, row) ->
                items.add(
                    item ->
                        item.put(key, items.value(batch.column(field).string(row)))
                            .put("hits", Long.parseLong(batch.column(hits).string(row)))));
    call.noteIfEmpty(items.isEmpty());
  }

  private static Text substring(Call call) {
    return Text.of(call.inputs().text("contains"));
  }
}

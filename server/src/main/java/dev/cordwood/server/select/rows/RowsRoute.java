package dev.cordwood.server.select.rows;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.server.select.request.Reply;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Snapshot;
import java.util.function.Supplier;

/** Streams the rows of a query as they are found, as JSON lines or as CSV. */
public final class RowsRoute {
  private final Supplier<Snapshot> snapshots;

  public RowsRoute(Supplier<Snapshot> snapshots) {
    this.snapshots = snapshots;
  }

  public void answer(Search search) {
    answer(search, search.request(), false);
  }

  public void answer(Search search, QueryRequest written, boolean keepsEmptyRows) {
    QueryRequest paged = written.withQuery(Pages.of(written.query(), search.parameters()));
    switch (search.parameters().text("format")) {
      case "" -> streamJson(search, paged, !FieldOrder.isFixed(written.query()), keepsEmptyRows);
      case "csv" ->
          new CsvExport(search, snapshots).send(paged, FieldOrder.columns(written.query()));
      default -> throw search.parameters().expected("format", "csv, or left out for JSON lines");
    }
  }

  private static void streamJson(
      Search search, QueryRequest request, boolean sortKeys, boolean keepsEmptyRows) {
    RunningQuery query = search.prepare(request);
    Reply reply = search.reply();
    reply.open("application/stream+json");
    query.stream(() -> new JsonLines(sortKeys, keepsEmptyRows), reply);
    String omission = search.markIfPartial();
    if (omission != null) {
      reply.accept(JsonLines.notice("partial_response", omission));
    }
  }
}

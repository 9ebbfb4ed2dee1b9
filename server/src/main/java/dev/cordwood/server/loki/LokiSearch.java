package dev.cordwood.server.loki;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.logql.syntax.LogQl;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.TimeRange;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/** One request to a Loki route. All its queries see the same rows of this server. */
public final class LokiSearch implements PlanRunner, AutoCloseable {
  final Search search;
  final LokiArguments arguments;
  private final Supplier<Snapshot> snapshots;
  private final Duration timeout;
  private @Nullable Snapshot snapshot;

  public LokiSearch(Search search, Supplier<Snapshot> snapshots) {
    this.search = search;
    this.arguments = new LokiArguments(search.parameters());
    this.snapshots = snapshots;
    this.timeout = search.timeout();
  }

  Expr query() {
    return LogQl.parse(search.queryText(search.parameters().required("query")));
  }

  Expr.Logs logs() {
    if (query() instanceof Expr.Logs logs) {
      return logs;
    }
    throw new HttpError(400, "this route takes a selector with a pipeline, not a metric query");
  }

  /** A selector, which when it is left out matches every stream. */
  List<Filter.LabelMatcher> selector(String text) {
    return text.isBlank() ? List.of() : LogQl.parseSelector(search.queryText(text));
  }

  /** The name in a path such as {@code label/NAME/values}. */
  String nameInPath() {
    String[] parts = search.path().substring(LokiApi.ROOT.length()).split("/", -1);
    if (parts.length != 3 || parts[1].isEmpty() || !parts[2].equals("values")) {
      throw new HttpError(
          404, "there is no such route, but there is " + LokiApi.ROOT + parts[0] + "/NAME/values");
    }
    return parts[1];
  }

  /** Whether the reader may see a stored field. */
  Predicate<String> visible() {
    List<FieldPattern> hidden = search.hiddenFields();
    return field -> !FieldPattern.anyMatches(hidden, field);
  }

  @Override
  public void run(Query query, TimeRange times, Receiver<Batch> rows) {
    // A request may run hundreds of plans, and its time may run out between two.
    check();
    QueryRequest request = search.requestFor(query, times);
    search.checkTimeRange(request);
    search.prepare(request, this::snapshot).forEach(rows);
  }

  /** A request that waits for its turn must not hold files and memtables meanwhile. */
  private Snapshot snapshot() {
    if (snapshot == null) {
      snapshot = snapshots.get();
    }
    return snapshot;
  }

  void forEachRow(Query query, TimeRange times, ObjIntConsumer<Batch> reader) {
    run(
        query,
        times,
        batch -> {
          for (int i = 0; i < batch.count(); i++) {
            reader.accept(batch, batch.rows()[i]);
          }
        });
  }

  @Override
  public boolean keepsEmptyLabels() {
    return true;
  }

  @Override
  public void keep(long bytes) {
    search.keep(bytes);
  }

  @Override
  public void check() {
    search.checkCancelled();
    if (search.elapsed().compareTo(timeout) > 0) {
      throw QueryException.timedOut(timeout.toNanos());
    }
  }

  /** Replies with an object, and lets go of the rows first, since the reader may be slow. */
  void reply(Consumer<JsonGenerator> members) {
    close();
    search.replyObject(members);
  }

  void succeed(Consumer<JsonGenerator> members) {
    reply(json -> members.accept(json.writeStringProperty("status", "success")));
  }

  /** Replies as the query routes do; {@code members} are those of {@code data} after its type. */
  void replyResult(String type, Consumer<JsonGenerator> members) {
    succeed(
        json -> {
          members.accept(
              json.writeObjectPropertyStart("data").writeStringProperty("resultType", type));
          json.writeObjectPropertyStart("stats").writeObjectPropertyStart("summary");
          json.writeNumberProperty("execTime", search.elapsed().toNanos() / 1e9);
          json.writeNumberProperty("totalLinesProcessed", search.rowsScanned());
          json.writeEndObject().writeEndObject().writeEndObject();
        });
  }

  @Override
  public void close() {
    if (snapshot != null) {
      snapshot.close();
      snapshot = null;
    }
  }
}

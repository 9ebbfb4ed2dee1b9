package dev.cordwood.server.select;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.about.ExplainRoute;
import dev.cordwood.server.select.about.ParseRoute;
import dev.cordwood.server.select.about.ServerRoutes;
import dev.cordwood.server.select.about.TimeRangeRoute;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.request.SearchFlags;
import dev.cordwood.server.select.request.Searches;
import dev.cordwood.server.select.rows.RowsRoute;
import dev.cordwood.server.select.series.HitsRoute;
import dev.cordwood.server.select.series.StatsRoutes;
import dev.cordwood.server.select.tail.TailRoute;
import dev.cordwood.server.select.tail.Tails;
import dev.cordwood.server.select.values.FacetsRoute;
import dev.cordwood.server.select.values.ValueRoutes;
import dev.cordwood.server.select.warmup.WarmUp;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All the ways in which logs are read. */
public final class Selection implements AutoCloseable {
  private static final long MOST_TAIL_BYTES = 64 << 20;

  private final LogSource source;
  private final QueryEngine engine;
  private final Searches searches;
  private final Tails tails;
  private final @Nullable WarmUp warmUp;

  /**
   * Starts the query engine.
   *
   * @param memoryBytes the most heap for all queries and live tails together
   */
  public Selection(
      SearchFlags flags,
      LogSource source,
      long memoryBytes,
      Path spillFolder,
      MeterRegistry meters) {
    flags.check();
    this.source = source;
    long tailBytes = Math.min(memoryBytes / 8, MOST_TAIL_BYTES);
    long queryBytes = memoryBytes - tailBytes;
    int threads = Runtime.getRuntime().availableProcessors();
    engine =
        switch (source) {
          case LogSource.Local(Storage own) ->
              new QueryEngine(own::snapshot, threads, queryBytes, spillFolder);
          case LogSource.Cluster cluster ->
              QueryEngine.over(cluster.shards(), threads, queryBytes, spillFolder);
        };
    Storage storage = source instanceof LogSource.Local local ? local.storage() : null;
    searches = new Searches(engine, queryBytes, flags, meters);
    tails = new Tails(storage, tailBytes, flags.maxTails(), meters);
    warmUp =
        (storage != null && flags.warmsUp())
            ? new WarmUp(storage, engine, Selection::addQueries, searches::isAnyOpen)
            : null;
    if (warmUp != null) {
      warmUp.start();
    }
  }

  /** How other features run queries within the same limits. */
  public Searches searches() {
    return searches;
  }

  public Tails tails() {
    return tails;
  }

  /** Keeps several queries to the same rows, as far as those are this server's own. */
  public Snapshot snapshot() {
    return source.snapshot();
  }

  public void addTo(Routes routes) {
    addQueries(routes, searches, source::snapshot);
    add(routes, "tail", searches.handler(new TailRoute(tails)::answer));
    new ServerRoutes(source::tenants).addTo(routes);
    searches.addTo(routes);
  }

  /** Adds the routes that answer from {@code searches} alone. */
  public static void addQueries(Routes routes, Searches searches, Supplier<Snapshot> snapshots) {
    Map<String, Consumer<Search>> plain = new LinkedHashMap<>();
    plain.put("query", new RowsRoute(snapshots)::answer);
    plain.put("hits", HitsRoute::answer);
    plain.put("facets", FacetsRoute::answer);
    plain.put("field_names", search -> new ValueRoutes(search).fieldNames());
    plain.put("field_values", search -> new ValueRoutes(search).fieldValues());
    plain.put("stream_field_names", search -> new ValueRoutes(search).streamFieldNames());
    plain.put("stream_field_values", search -> new ValueRoutes(search).streamFieldValues());
    plain.put("streams", search -> new ValueRoutes(search).streams(Fields.STREAM));
    plain.put("stream_ids", search -> new ValueRoutes(search).streams(Fields.STREAM_ID));
    plain.put("query_time_range", TimeRangeRoute::answer);
    plain.put("parse", ParseRoute::answer);
    plain.put("explain", ExplainRoute::answer);
    plain.forEach((name, work) -> add(routes, name, searches.handler(work)));
    add(
        routes,
        "stats_query",
        StatsRoutes.refusingInJson(searches.handler(StatsRoutes::answerInstant)));
    add(
        routes,
        "stats_query_range",
        StatsRoutes.refusingInJson(searches.handler(StatsRoutes::answerRange)));
  }

  @Override
  public void close() {
    if (warmUp != null) {
      warmUp.close();
    }
    searches.close();
    engine.close();
  }

  private static void add(Routes routes, String name, Handler handler) {
    routes.add(Access.READ, Routes.GET_OR_POST, handler, "/select/logsql/" + name);
  }
}

package dev.cordwood.server.loki;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.Selection;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The routes under {@code /loki/api/v1/}. */
public final class LokiApi {
  static final String ROOT = "/loki/api/v1/";

  private final Selection selection;
  private final Duration retention;

  /** The retention is what Drilldown is told; zero if it is not known. */
  public LokiApi(Selection selection, Duration retention) {
    this.selection = selection;
    this.retention = retention;
  }

  public void addTo(Routes routes) {
    Map<String, Consumer<LokiSearch>> searches = new LinkedHashMap<>();
    searches.put("query", QueryRoutes::instant);
    searches.put("query_range", QueryRoutes::range);
    searches.put("labels", LabelRoutes::names);
    searches.put("label", LabelRoutes::names);
    searches.put("label/*", LabelRoutes::values);
    searches.put("series", LabelRoutes::series);
    searches.put("detected_labels", LabelRoutes::detected);
    searches.put("index/stats", VolumeRoutes::stats);
    searches.put("index/volume", search -> VolumeRoutes.volume(search, false));
    searches.put("index/volume_range", search -> VolumeRoutes.volume(search, true));
    searches.put("detected_fields", FieldRoutes::fields);
    searches.put("detected_field/*", FieldRoutes::values);
    searches.put("patterns", PatternRoute::answer);
    searches.put("tail", search -> LiveTail.answer(search, selection.tails()));
    searches.put("format_query", AboutRoutes::format);
    searches.forEach(
        (path, work) ->
            add(
                routes,
                path,
                selection
                    .searches()
                    .handler(
                        search -> {
                          try (LokiSearch loki = new LokiSearch(search, selection::snapshot)) {
                            work.accept(loki);
                          }
                        })));
    add(routes, "status/buildinfo", AboutRoutes::build);
    add(routes, "drilldown-limits", exchange -> AboutRoutes.limits(exchange, retention));
  }

  private static void add(Routes routes, String path, Handler handler) {
    routes.add(Access.READ, Routes.GET_OR_POST, handler, ROOT + path);
  }
}

package dev.cordwood.server.select;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.rows.RowsRoute;
import dev.cordwood.storage.Storage;
import java.nio.file.Path;

/** All the ways in which logs are read. */
public final class Selection implements AutoCloseable {
  private final QueryEngine engine;

  /**
   * Starts the query engine.
   *
   * @param memoryBytes the most heap for the state of all queries together
   */
  public Selection(Storage storage, long memoryBytes, Path spillFolder) {
    int threads = Runtime.getRuntime().availableProcessors();
    engine = new QueryEngine(storage::snapshot, threads, memoryBytes, spillFolder);
  }

  public void addTo(Routes routes) {
    new RowsRoute(engine).addTo(routes);
  }

  @Override
  public void close() {
    engine.close();
  }
}
